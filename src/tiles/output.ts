// The output of one job, which any number of runs and shards may work on.
import { PixelfoldError, quote, wrapError } from '../core/errors.js';
import { previewPage, type TileJson } from './description.js';
import type { LevelStatistics } from './level-steps.js';
import { measureOnce, type Shard } from './shards.js';
import { packIfLast, stagingFolderOf, resumePacking } from './stores/archive.js';
import { fileSystem, folderStore } from './stores/folder.js';
import { aboutArchive } from './stores/pmtiles.js';
import { isS3, s3Store, type S3Options } from './stores/s3.js';
import { isTile, mapStore, type TileStore } from './stores/store.js';

export type Out = string | TileStore | Map<string, Uint8Array>;

export interface OutputOptions {
  out: Out;
  s3?: S3Options;
  shard: Shard;
  overwrite: boolean;
  signal?: AbortSignal;
}

const JOB = 'pixelfold/job.json';
const PREVIEW = 'index.html';
const isOurs = (path: string): boolean =>
  isTile(path) || /^(pixelfold\/|(tiles\.json|index\.html)$)/.test(path);

const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text);

export class Output {
  /** The tiles that earlier runs have written. */
  existing = new Set<string>();
  /** For an archive that is finished already, its number of tiles. */
  packed?: number;
  /** Where the tiles can be read, if their store knows. */
  url?: string;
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

  /** Call it before the data is read, so that a wrong output fails at once. */
  async open(): Promise<void> {
    const { out, s3 = {}, shard } = this.#options;
    if (isS3(out) && this.#archive)
      throw new PixelfoldError(
        'invalid-option',
        'renderTiles: an archive is written to a disk. Upload it afterwards.',
      );
    if (typeof out !== 'string') this.#store = out instanceof Map ? mapStore(out) : out;
    else if (isS3(out)) {
      const bucket = await this.#withWriteError(s3Store(out, s3));
      this.#store = bucket;
      this.url = bucket.publicUrl;
    } else this.#store = await folderStore(this.#archive ? stagingFolderOf(out) : out, shard.index);
    if (this.#archive) await this.#withWriteError(resumePacking(this.#archive));
    this.existing = new Set((await this.#withWriteError(this.#store.list())).filter(isOurs));
  }

  /**
   * Takes up the work of earlier runs of the same job, and refuses to mix with any other. `twin` is the same job with
   * the other choice of `public`. It may be taken over until it has a tile, as when its bucket refused the first.
   */
  async begin(job: string, twin: string): Promise<void> {
    this.#job = job;
    const { overwrite } = this.#options;
    const earlier = await this.#read(JOB);
    const record = JSON.stringify({ job });
    const refuse = (problem: string): never => {
      throw new PixelfoldError('write-failed', `renderTiles: ${this.#name} ${problem}`);
    };
    if (earlier === undefined && this.existing.has(PREVIEW))
      refuse(
        `has its own ${PREVIEW}, which the preview would replace. Choose another place, such as a folder in it.`,
      );
    // If this job has begun already, any archive there is the old one that it is to overwrite, so it is not checked.
    const archive =
      this.#archive && earlier !== record
        ? await this.#withWriteError(aboutArchive(await fileSystem(), this.#archive))
        : undefined;
    const hasOtherArchive = archive !== undefined && archive.job !== job;
    const isTwin = earlier === JSON.stringify({ job: twin });
    const hasOtherTiles =
      earlier === undefined || isTwin
        ? [...this.existing].some((path) => !path.startsWith('pixelfold/'))
        : earlier !== record;
    if (isTwin && hasOtherTiles && !overwrite)
      refuse('holds these tiles with the other choice of public. Keep to that, or overwrite them.');
    if ((hasOtherArchive || hasOtherTiles) && !overwrite)
      refuse(
        'holds other tiles, or those of other data or options. Choose another place, or overwrite them.',
      );
    if (archive && !overwrite) {
      this.packed = archive.tiles;
      return;
    }
    if (overwrite) {
      // The job's record is removed first. If this is interrupted, the next run then sees the tiles left as foreign.
      for (const path of [PREVIEW, JOB, ...this.existing])
        await this.#withWriteError(this.#store.remove(path));
      this.existing.clear();
    }
    if (earlier !== record || overwrite) await this.put(JOB, bytesOf(record));
  }

  put(path: string, bytes: Uint8Array): Promise<void> {
    return this.#withWriteError(this.#store.put(path, bytes));
  }

  statistics(zoom: number, measure: () => Promise<LevelStatistics>): Promise<LevelStatistics> {
    const files = {
      read: (path: string) => this.#read(path),
      write: (path: string, text: string) => this.put(path, bytesOf(text)),
      remove: (path: string) => this.#store.remove(path),
    };
    return measureOnce(files, zoom, measure, this.#options);
  }

  async finish(about: TileJson): Promise<void> {
    if (this.packed !== undefined) return;
    if (this.#archive)
      return this.#withWriteError(
        packIfLast(this.#archive, this.#store, this.#options.shard, about, this.#job),
      );
    await this.put('tiles.json', bytesOf(`${JSON.stringify(about, null, 2)}\n`));
    await this.put(PREVIEW, bytesOf(previewPage(about)));
  }

  close(): void {
    if (typeof this.#options.out === 'string') this.#store?.close?.();
  }

  async #read(path: string): Promise<string | undefined> {
    const bytes = await this.#withWriteError(this.#store.get(path));
    return bytes && new TextDecoder().decode(bytes);
  }

  #withWriteError<T>(work: Promise<T>): Promise<T> {
    return work.catch((error) => {
      throw wrapError(error, 'write-failed', `renderTiles: cannot write ${this.#name}`);
    });
  }
}
