// The folder that a build writes to. Its steps are recorded as they end, so that a later run goes on from there.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { PixelfoldError, quote } from '../../../core/errors.js';
import { MANIFEST, parseManifest, writeManifest, type Manifest } from '../../../sources/pyramid/format.js';

const WORK = '.pixelfold-work';
/** The database in the work folder. DuckDB locks it, which keeps a second build out. */
export const LOCK = 'pixelfold.duckdb';
const FOLDERS = ['rows', 'levels'];
const ID = /^[\da-f]{12}$/;

export const hashOf = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 12);

const inTheWay = (problem: string): PixelfoldError => new PixelfoldError('write-failed', problem);

/** The pyramid that a folder holds, if any. */
function manifestIn(out: string): Manifest | undefined {
  const path = join(out, MANIFEST);
  if (!existsSync(path)) return undefined;
  const bytes = readFileSync(path);
  try {
    return parseManifest(bytes);
  } catch (error) {
    throw inTheWay(
      `${quote(path)} is in the way: ${(error as Error).message} Move it, or choose another --out.`,
    );
  }
}

export class Workspace {
  readonly out: string;
  readonly work: string;
  readonly job: string;
  /** The pyramid that was there when this run began. */
  readonly existing?: Manifest;
  /** The names of the build's files start with it. */
  id = '';

  constructor(out: string, job: string) {
    this.out = resolve(out);
    this.work = join(this.out, WORK);
    this.job = job;
    this.existing = manifestIn(out);
    const found = existsSync(this.work) ? readdirSync(this.work) : [];
    if (found.length > 0 && !found.includes(LOCK))
      throw inTheWay(`${quote(this.work)} is in the way: it holds files that no build wrote.`);
  }

  /** Whether a run of this job wrote the manifest, and was killed before it had tidied up. */
  get lacksOnlyTidying(): boolean {
    return this.existing?.job === this.job && this.load<{ id: string }>('job')?.id === this.existing.id;
  }

  /** Call it with the lock held. It drops what an unfinished build of another job left. */
  begin(): { isResumed: boolean } {
    // A pyramid that is being replaced stays whole until the new manifest is written, so the two need different names.
    this.id = this.lacksOnlyTidying ? this.existing!.id : hashOf([this.job, this.existing?.id]);
    const earlier = this.load<{ id: string; replaced?: string }>('job');
    for (const folder of FOLDERS) mkdirSync(join(this.out, folder), { recursive: true });
    if (earlier?.id === this.id) return { isResumed: true };
    for (const id of [earlier?.id, earlier?.replaced]) if (id !== this.existing?.id) this.#removeBuild(id);
    this.#empty();
    this.save('job', { id: this.id, replaced: this.existing?.id });
    return { isResumed: false };
  }

  load<T>(name: string): T | undefined {
    const path = join(this.work, `${name}.step`);
    return existsSync(path) ? (deserialize(readFileSync(path)) as T) : undefined;
  }

  save(name: string, value: unknown): void {
    this.#writeWhole(join(this.work, `${name}.step`), serialize(value));
  }

  /** Runs a step, unless an earlier run has. */
  async once<T>(name: string, step: () => Promise<T>): Promise<T> {
    const known = this.load<{ value: T }>(name);
    if (known) return known.value;
    const value = await step();
    this.save(name, { value });
    return value;
  }

  /** Removes the files of this build whose names go on with a prefix. */
  remove(prefix: string): void {
    this.#removeFiles(`${this.id}-${prefix}`);
  }

  publish(manifest: Manifest): void {
    this.#writeWhole(join(this.out, MANIFEST), writeManifest(manifest));
  }

  /** The record of the job goes last but for the lock, so that a run which is killed here can be finished. */
  tidy(): void {
    this.#removeBuild(this.load<{ replaced?: string }>('job')?.replaced);
    this.#empty('job.step');
    this.#empty();
  }

  #empty(spared?: string): void {
    for (const name of readdirSync(this.work))
      if (!name.startsWith(LOCK) && name !== spared) rmSync(join(this.work, name), { recursive: true });
  }

  #writeWhole(path: string, content: Uint8Array | string): void {
    const draft = join(this.work, 'draft');
    writeFileSync(draft, content, { flush: true });
    renameSync(draft, path);
  }

  #removeBuild(id: string | undefined): void {
    if (id && ID.test(id)) this.#removeFiles(`${id}-`);
  }

  #removeFiles(prefix: string): void {
    for (const folder of FOLDERS.map((name) => join(this.out, name)))
      for (const name of readdirSync(folder))
        if (name.startsWith(prefix) && /^[\w-]+\.(parquet|bin)$/.test(name)) rmSync(join(folder, name));
  }
}
