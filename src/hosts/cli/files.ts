import { randomUUID } from 'node:crypto';
import { constants, openAsBlob } from 'node:fs';
import { access, open, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { DecodeOptions } from '../../io/decode-options.js';
import { sidecarPath } from '../../io/geometry/sidecars.js';
import type { StreamFile } from '../../io/ranges.js';
import type { FileSource } from '../../io/source.js';
import { PixelfoldError, quote, throwIfAborted } from '../../core/errors.js';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is no folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

export const failing =
  (action: 'read' | 'write', path: string) =>
  (cause: NodeJS.ErrnoException): never => {
    if (cause instanceof PixelfoldError) throw cause;
    throw new PixelfoldError(
      action === 'write' ? 'write-failed' : 'load-failed',
      `cannot ${action} ${quote(path)}: ${REASONS[cause.code ?? ''] ?? cause.message}.`,
      { cause },
    );
  };

export const isAddress = (path: string): boolean => /^https?:\/\//i.test(path);

/** For reading in parts. It is open only during a read, since there may be more files than a process can hold open. */
export async function rangesAt(path: string): Promise<StreamFile> {
  if (isAddress(path)) return path;
  const found = path === '-' ? undefined : await stat(path).catch(failing('read', path));
  if (!found?.isFile())
    throw new PixelfoldError(
      'invalid-option',
      `${quote(path)} cannot be streamed, which takes a file or an address.`,
    );
  return {
    name: path,
    size: found.size,
    async read(start, end) {
      const file = await open(path).catch(failing('read', path));
      const reading = file.read(new Uint8Array(end - start), { position: start });
      const { buffer: bytes, bytesRead } = await reading.finally(() => file.close());
      return bytes.subarray(0, bytesRead);
    },
  };
}

/** A path, an http address, or "-" for standard input. */
export async function sourceAt(path: string): Promise<FileSource> {
  if (isAddress(path)) return path;
  if (path === '-') return buffer(process.stdin);
  const read = async (): Promise<FileSource> => {
    await access(path, constants.R_OK);
    // A pipe has no size, so it is read whole.
    return new File([(await stat(path)).isFile() ? await openAsBlob(path) : await readFile(path)], path);
  };
  return read().catch(failing('read', path));
}

/** For the path of a .shp file, reads the files beside it. */
export function sidecarsAt(path: string): Pick<DecodeOptions, 'readSidecar'> {
  if (isAddress(path) || !/\.shp$/i.test(path)) return {};
  return {
    readSidecar(extension) {
      const beside = sidecarPath(path, extension);
      return readFile(beside).catch((error) =>
        error.code === 'ENOENT' ? undefined : failing('read', beside)(error),
      );
    },
  };
}

/**
 * Checks now that a file can be written, and returns the function that writes it: under another name first, so that
 * the path holds either its old content or all of the new.
 */
export async function outputAt(
  path: string,
  inputs: string[],
): Promise<(bytes: Uint8Array, signal: AbortSignal) => Promise<void>> {
  const fail = failing('write', path);
  if (path === '-') return (bytes) => new Promise((resolve) => process.stdout.write(bytes, () => resolve()));
  const [target, ...sources] = await Promise.all(
    [path, ...inputs].map((each) => realpath(each).catch(() => each)),
  );
  const existing = await stat(target).catch(() => undefined);
  if (existing?.isDirectory()) fail(Object.assign(new Error(), { code: 'EISDIR' }));
  if (sources.includes(target)) fail(new Error('it is the input'));
  // A device or a pipe must not be replaced.
  if (existing && !existing.isFile()) return (bytes) => writeFile(target, bytes).catch(fail);
  await access(dirname(target), constants.W_OK).catch(fail);
  return async (bytes, signal) => {
    const draft = join(dirname(target), `.${basename(target).slice(0, 100)}.${randomUUID()}`);
    try {
      await writeFile(draft, bytes, { mode: existing?.mode, flush: true });
      throwIfAborted(signal);
      await rename(draft, target);
    } catch (error) {
      await rm(draft, { force: true });
      fail(error as Error);
    }
  };
}
