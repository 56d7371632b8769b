// Web Workers. Without cross-origin isolation they can share no memory, so buffers are transferred instead.
import { PixelfoldError } from '../../core/errors.js';
import type { Outcome } from '../worker/command-runner.js';
import { trimMemory, type Call } from '../worker/commands.js';
import type { CallOptions, Channel } from './worker-client.js';

export type Message = 'cancel' | { id: number; call: Call };
export type Reply = { id: number; items: number } | { id: number; outcome: Outcome };

interface Waiting extends CallOptions {
  resolve(outcome: Outcome): void;
  reject(error: PixelfoldError): void;
}

/** Starts workers from a script's text. Resolves to undefined if the page may not start them. `onLost` is called if one fails later. */
export async function startWorkers(
  source: string,
  count: number,
  onLost: (error: PixelfoldError) => void,
): Promise<Channel[] | undefined> {
  const channels: Channel[] = [];
  let address = '';
  let started = false;
  try {
    address = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
    while (channels.length < count)
      channels.push(
        new WorkerChannel(new Worker(address, { name: 'pixelfold' }), (error) => started && onLost(error)),
      );
    await Promise.all(channels.map((channel) => channel.send(trimMemory(), {})));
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

  send(call: Call, options: CallOptions): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      if (this.#ended) return reject(this.#ended);
      const id = ++this.#lastId;
      this.#worker.postMessage({ id, call } satisfies Message, options.transfer ?? []);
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
