import { outOfMemory } from '../../core/errors.js';
import { CommandRunner, type Outcome } from '../worker/command-runner.js';
import { trimMemory, type Call, type CommandResult } from '../worker/commands.js';

export interface CallOptions {
  /** Buffers that the caller gives up. */
  transfer?: ArrayBuffer[];
  onItems?: (items: number) => void;
}

/** How commands reach a worker. */
export interface Channel {
  /** Whether the worker has memory of its own, so that values must be copied to it. */
  readonly remote: boolean;
  send(call: Call, options: CallOptions): Promise<Outcome>;
  cancel(): void;
  close(): void;
}

/** Stands in for a worker on this thread, and pauses between slices of its work. */
export function localChannel(): Channel {
  let runner = new CommandRunner();
  return {
    remote: false,
    send: (call, { onItems = () => {} }) => runner.run(call, onItems),
    cancel: () => runner.cancel(),
    close() {
      runner.cancel();
      runner = new CommandRunner();
    },
  };
}

/** The host's end of one worker. Commands run in the order of the calls, so few need be waited for. */
export class WorkerClient {
  readonly channel: Channel;
  pooledBytes = 0;
  /** The most that a command has needed besides its stores. */
  scratchBytes = 0;
  buffersCreated = 0;
  #trims = 0;

  constructor(channel: Channel) {
    this.channel = channel;
  }

  async call<Result extends CommandResult>(call: Call<Result>, options: CallOptions = {}): Promise<Result> {
    const trims = this.#trims;
    const outcome = await this.channel.send(call, options);
    const { pooledBytes, scratchBytes, created } = outcome.memory;
    if (trims === this.#trims) this.pooledBytes = pooledBytes;
    this.scratchBytes = Math.max(this.scratchBytes, scratchBytes);
    this.buffersCreated += created;
    if ('error' in outcome) throw outOfMemory(outcome.error) ?? outcome.error;
    return outcome.result as Result;
  }

  /** For a command that only frees something, and so can fail only if the worker itself is gone. */
  tell(call: Call, options?: CallOptions): void {
    this.call(call, options).catch(() => {});
  }

  trim(): void {
    this.#trims++;
    this.pooledBytes = 0;
    this.tell(trimMemory());
  }
}
