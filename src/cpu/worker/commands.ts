// What a worker can be told to do. The commands here move memory about. Each step declares its own beside its kernel.
import { flipRows } from '../../core/pack-pixels.js';
import type { ColumnChunk, ColumnChunks, Values } from './column-chunks.js';
import type { Memory } from './memory.js';

export interface WorkerState {
  memory: Memory;
  chunks: ColumnChunks;
}

/** Work that can pause wherever it yields. A number tells how many items it has just dealt with. */
export type Work<T = void> = Generator<number | void, T>;

/** What a command can give back. A buffer is transferred, not copied. */
export type CommandResult = ArrayBuffer | void;

/** A command's name and arguments, as they are sent to a worker. */
export interface Call<Result extends CommandResult = CommandResult> {
  name: string;
  args: unknown[];
  /** Never set. It only carries the type. */
  result?: Result;
}

type Handler<Args extends unknown[], Result> = (worker: WorkerState, ...args: Args) => Result | Work<Result>;

const handlers = new Map<string, Handler<unknown[], CommandResult>>();

/**
 * Declares a command, and returns the function that makes calls of it. Its arguments must survive `structuredClone`, so
 * stores go by id. A generator can be cancelled. A plain function always runs, since the host counts on its effects.
 *
 * Call this at the top level of a `*.cpu.ts` file under src/steps: the worker's script imports all of those.
 */
export function command<Args extends unknown[], Result extends CommandResult = void>(
  name: string,
  handler: Handler<Args, Result>,
): (...args: Args) => Call<Result> {
  if (handlers.has(name)) throw new Error(`Two commands are called "${name}".`);
  handlers.set(name, (worker, ...args) => handler(worker, ...(args as Args)));
  return (...args) => ({ name, args });
}

export function perform(worker: WorkerState, { name, args }: Call): CommandResult | Work<CommandResult> {
  const handler = handlers.get(name);
  if (!handler)
    throw new Error(`No command "${name}". It must be declared in a *.cpu.ts file under src/steps.`);
  return handler(worker, ...args);
}

export const putStore = command('putStore', ({ memory }, id: number, bytes: ArrayBuffer) =>
  memory.keep(id, bytes),
);

export const copyStore = command('copyStore', ({ memory }, id: number, offset: number, bytes: number) =>
  memory.get(id).slice(offset, offset + bytes),
);

/** Copies an image with its rows in a canvas's order. */
export const copyTopFirst = command(
  'copyTopFirst',
  ({ memory }, id: number, height: number) => flipRows(new Uint8ClampedArray(memory.get(id)), height).buffer,
);

/** Gives a store's buffer to the host. */
export const removeStore = command('removeStore', ({ memory }, id: number) => memory.remove(id));

export const freeStore = command('freeStore', ({ memory }, id: number) => memory.free(id));

export const recycleBuffer = command('recycleBuffer', ({ memory }, bytes: ArrayBuffer) =>
  memory.recycle(bytes),
);

export const trimMemory = command('trimMemory', ({ memory }) => memory.trim());

export const putChunk = command('putChunk', ({ chunks }, key: string, index: number, chunk: ColumnChunk) =>
  chunks.put(key, index, chunk),
);

export const extendChunk = command('extendChunk', ({ chunks }, key: string, index: number, more: Values) =>
  chunks.extend(key, index, more),
);

export const shareChunks = command('shareChunks', ({ chunks }, from: string, to: string) =>
  chunks.share(from, to),
);

export const dropChunks = command('dropChunks', ({ chunks }, key: string, index?: number) =>
  chunks.drop(key, index),
);
