// Workshops in workers. Without cross-origin isolation they can share no memory, so buffers are handed over instead.
import { PixelfoldError } from '../../core/errors.js';
import type { Command } from '../worker/commands.js';
// As text, so that it starts from any origin and under any bundler.
import source from '../../engine/cpu.worker.js?source';
import type { Outcome } from '../worker/command-runner.js';
import type { CallOptions, Channel } from './link.js';

export type Message = 'cancel' | { id: number; command: Command };
export type Reply = { id: number; items: number } | { id: number; outcome: Outcome };

interface Waiting extends CallOptions {
  resolve(outcome: Outcome): void;
  reject(error: PixelfoldError): void;
}

/** Resolves to undefined if the page may not start them. `onLost` is called if one fails later. */
export async function startWorkers(
  count: number,
  onLost: (error: PixelfoldError) => void,
): Promise<Channel[] | undefined> {
  const channels: Channel[] = [];
  let [address, started] = ['', false];
  try {
    address = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
    while (channels.length < count)
      channels.push(
        new WorkerChannel(new Worker(address, { name: 'pixelfold' }), (error) => started && onLost(error)),
      );
    await Promise.all(channels.map((channel) => channel.send(['trim'], {})));
    started = true;
    return channels;
  } catch {
    for (const channel of channels) channel.close();
    return undefined;
  } finally {
    URL.revokeObjectURL(address);
  }
}

class WorkerChannel implements Channel {
  readonly remote = true;
  readonly #worker: Worker;
  readonly #waiting = new Map<number, Waiting>();
  #lastId = 0;
  #ended?: PixelfoldError;

  constructor(worker: Worker, onLost: (error: PixelfoldError) => void) {
    this.#worker = worker;
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      const waiting = this.#waiting.get(data.id);
      if ('items' in data) return waiting?.onItems?.(data.items);
      this.#waiting.delete(data.id);
      waiting?.resolve(data.outcome);
    };
    worker.onerror = worker.onmessageerror = (event: Event) => {
      event.preventDefault();
      const reason = (event as ErrorEvent).message ?? 'no reason given';
      const error = new PixelfoldError('device-lost', `A worker of the CPU backend failed (${reason}).`);
      onLost(error);
      this.#end(error);
    };
  }

  send(command: Command, options: CallOptions): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      if (this.#ended) return reject(this.#ended);
      const id = ++this.#lastId;
      this.#worker.postMessage({ id, command } satisfies Message, options.transfer ?? []);
      this.#waiting.set(id, { onItems: options.onItems, resolve, reject });
    });
  }

  cancel(): void {
    this.#worker.postMessage('cancel' satisfies Message);
  }

  close(): void {
    this.#end(new PixelfoldError('destroyed', 'The engine was destroyed.'));
  }

  #end(error: PixelfoldError): void {
    this.#ended ??= error;
    this.#worker.terminate();
    for (const { reject } of this.#waiting.values()) reject(this.#ended);
    this.#waiting.clear();
  }
}
