// The output of one job, which any number of runs and shards may work on.
import { unlessAborted, PixelfoldError, quote, wrapError } from '../errors.js';
import { previewPage, type TileJson } from './description.js';
import type { Findings } from './level-steps.js';
import { fileSystem, folderStore, unlessAbsent } from './stores/folder.js';
import { jobOfArchive, packArchive } from './stores/pmtiles.js';
import { s3Store, type S3Options } from './stores/s3.js';
import { mapStore, TILE_PATH, type TileStore } from './stores/store.js';

export type Out = string | TileStore | Map<string, Uint8Array>;

export interface Shard {
  /** From 0. */
  index: number;
  count: number;
}

export interface OutputOptions {
  out: Out;
  s3?: S3Options;
  shard: Shard;
  overwrite: boolean;
  signal?: AbortSignal;
}

const JOB = 'pixelfold/job.json';
const isOurs = (path: string): boolean =>
  TILE_PATH.test(path) || /^(pixelfold\/|(tiles\.json|index\.html)$)/.test(path);

/** A shard that is measuring a level says so this often, and is given up for dead after this long without a word. */
const [BEAT_MS, SILENCE_MS, POLL_MS] = [3000, 20_000, 250];

const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text);

export class Output {
  /** The tiles that earlier runs have written. */
  existing = new Set<string>();
  /** Set for an archive that is finished already. */
  isComplete = false;
  readonly #options: OutputOptions;
  readonly #name: string;
  readonly #archive?: string;
  #store!: TileStore & { close?(): void };
  #job = '';

  constructor(options: OutputOptions) {
    const { out } = options;
    this.#options = options;
    this.#name = typeof out === 'string' ? quote(out) : 'the store';
    this.#archive = typeof out === 'string' && /\.pmtiles$/i.test(out) ? out : undefined;
  }

  /** Before the data is read, so that an output which cannot be had costs no time. */
  async open(): Promise<void> {
    const { out, s3 = {}, shard } = this.#options;
    const isS3 = typeof out === 'string' && /^s3:\/\//i.test(out);
    if (isS3 && this.#archive)
      throw new PixelfoldError(
        'invalid-option',
        'renderTiles: an archive is written to a disk. Upload it afterwards.',
      );
    if (typeof out !== 'string') this.#store = out instanceof Map ? mapStore(out) : out;
    else
      this.#store = await (isS3
        ? s3Store(out, s3)
        : folderStore(this.#archive ? `${out}.parts` : out, shard.index));
    await this.#guarded(this.#resumePacking());
    this.existing = new Set((await this.#guarded(this.#store.list())).filter(isOurs));
  }

  /** Takes up the work of earlier runs of the same job, and refuses to mix with any other. */
  async begin(job: string): Promise<void> {
    this.#job = job;
    const packed = this.#archive && (await this.#guarded(jobOfArchive(await fileSystem(), this.#archive)));
    const earlier = await this.#read(JOB);
    const record = JSON.stringify({ job });
    const isForeign =
      (packed !== undefined && packed !== job) ||
      (earlier === undefined
        ? [...this.existing].some((path) => !path.startsWith('pixelfold/'))
        : earlier !== record);
    if (isForeign && !this.#options.overwrite)
      throw new PixelfoldError(
        'write-failed',
        `renderTiles: ${this.#name} holds other tiles, or those of other data or options. Choose another place, or overwrite them.`,
      );
    this.isComplete = packed === job && !this.#options.overwrite;
    if (this.isComplete) return;
    if (this.#options.overwrite) {
      // The record goes first, so that a run which is cut short here never takes the rest for its own.
      for (const path of [JOB, ...this.existing]) await this.#guarded(this.#store.remove(path));
      this.existing.clear();
    }
    if (earlier !== record || this.#options.overwrite) await this.put(JOB, bytesOf(record));
  }

  put(path: string, bytes: Uint8Array): Promise<void> {
    return this.#guarded(this.#store.put(path, bytes));
  }

  /** The first shard to need a level's findings measures it, and the others wait for that. */
  async findings(zoom: number, measure: () => Promise<Findings>): Promise<Findings> {
    const [path, claim, { shard, signal }] = [
      `pixelfold/scales-${zoom}.json`,
      `pixelfold/claim-${zoom}.json`,
      this.#options,
    ];
    let beats = 0;
    const beat = (): Promise<void> =>
      this.put(claim, bytesOf(JSON.stringify({ shard: shard.index, beat: beats++ })));
    const pause = (): Promise<unknown> =>
      unlessAborted(new Promise((resolve) => setTimeout(resolve, POLL_MS)), signal);
    for (let [heard, since] = ['', performance.now()]; ; await pause()) {
      const [holder, known] = [shard.count > 1 ? await this.#read(claim) : undefined, await this.#read(path)];
      if (known !== undefined) return JSON.parse(known);
      if (shard.count === 1 || holder?.startsWith(`{"shard":${shard.index},`)) break;
      if (holder !== undefined && holder !== heard) [heard, since] = [holder, performance.now()];
      // Of several that claim at once, the last one stands. Two that both go on would only repeat each other.
      if (holder === undefined || performance.now() - since > SILENCE_MS) await beat();
    }
    let beating: Promise<unknown> | undefined;
    const timer =
      shard.count > 1 ? setInterval(() => (beating = beat().catch(() => {})), BEAT_MS) : undefined;
    try {
      const found = await measure();
      await this.put(path, bytesOf(JSON.stringify(found)));
      return found;
    } finally {
      clearInterval(timer);
      await beating;
      await this.#store.remove(claim).catch(() => {});
    }
  }

  async finish(about: TileJson): Promise<void> {
    if (this.#archive) return this.#guarded(this.#pack(this.#archive, about));
    await this.put('tiles.json', bytesOf(`${JSON.stringify(about, null, 2)}\n`));
    await this.put('index.html', bytesOf(previewPage(about)));
  }

  close(): void {
    if (typeof this.#options.out === 'string') this.#store?.close?.();
  }

  /** The last shard to finish packs. Renaming the folder decides who that is, if two finish at once. */
  async #pack(archive: string, about: TileJson): Promise<void> {
    const [fs, { index, count }] = [await fileSystem(), this.#options.shard];
    if (this.isComplete) return;
    await this.put(`pixelfold/done-${index}-of-${count}`, new Uint8Array());
    const paths = await this.#store.list();
    if (
      paths.filter((path) => /^pixelfold\/done-\d+-of-(\d+)$/.exec(path)?.[1] === String(count)).length <
      count
    )
      return;
    if (!(await fs.rename(`${archive}.parts`, `${archive}.packing`).then(() => true, unlessAbsent))) return;
    await packArchive(fs, `${archive}.packing`, paths, archive, about, this.#job);
    await fs.rm(`${archive}.packing`, { recursive: true });
  }

  /** A run that was cut short while it packed has left its tiles under the other name. */
  async #resumePacking(): Promise<void> {
    if (!this.#archive) return;
    const [archive, fs] = [this.#archive, await fileSystem()];
    const exists = async (path: string): Promise<boolean> => Boolean(await fs.stat(path).catch(unlessAbsent));
    // With the archive there and no draft of it, only the clearing up was cut short.
    if ((await exists(archive)) && !(await exists(`${archive}.packing/archive.draft`)))
      return fs.rm(`${archive}.packing`, { recursive: true, force: true });
    await fs.rename(`${archive}.packing`, `${archive}.parts`).catch(unlessAbsent);
  }

  async #read(path: string): Promise<string | undefined> {
    const bytes = await this.#guarded(this.#store.get(path));
    return bytes && new TextDecoder().decode(bytes);
  }

  #guarded<T>(work: Promise<T>): Promise<T> {
    return work.catch((error) => {
      throw wrapError(error, 'write-failed', `renderTiles: cannot write ${this.#name}`);
    });
  }
}
