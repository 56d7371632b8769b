import { outOfMemory } from '../../core/errors.js';
import type { Command, CommandName, ResultOf } from '../worker/commands.js';
import { CommandRunner, type Outcome } from '../worker/command-runner.js';

export interface CallOptions {
  /** Buffers that the caller gives up. */
  transfer?: ArrayBuffer[];
  onItems?: (items: number) => void;
}

/** How commands reach a workshop. */
export interface Channel {
  /** Whether the workshop has memory of its own, so that values must be copied to it. */
  readonly remote: boolean;
  send(command: Command, options: CallOptions): Promise<Outcome>;
  cancel(): void;
  close(): void;
}

/** A workshop on this thread, which pauses between slices of its work. */
export function localChannel(): Channel {
  let workshop = new CommandRunner();
  return {
    remote: false,
    send: (command, { onItems = () => {} }) => workshop.run(command, onItems),
    cancel: () => workshop.cancel(),
    close() {
      workshop.cancel();
      workshop = new CommandRunner();
    },
  };
}

/** The host's end of one workshop. Commands run in the order of the calls, so few need be waited for. */
export class Link {
  readonly channel: Channel;
  pooledBytes = 0;
  /** The most that a command has needed besides its stores. */
  scratchBytes = 0;
  buffersCreated = 0;
  #trims = 0;

  constructor(channel: Channel) {
    this.channel = channel;
  }

  async call<N extends CommandName>(
    command: [N, ...unknown[]] & Command,
    options: CallOptions = {},
  ): Promise<ResultOf<N>> {
    const trims = this.#trims;
    const outcome = await this.channel.send(command, options);
    const { pooledBytes, scratchBytes, created } = outcome.memory;
    if (trims === this.#trims) this.pooledBytes = pooledBytes;
    this.scratchBytes = Math.max(this.scratchBytes, scratchBytes);
    this.buffersCreated += created;
    if ('error' in outcome) throw outOfMemory(outcome.error) ?? outcome.error;
    return outcome.result as ResultOf<N>;
  }

  /** For a command that only lets go of something, and so can fail only if the workshop itself is gone. */
  tell(command: Command, options?: CallOptions): void {
    this.call(command, options).catch(() => {});
  }

  trim(): void {
    this.#trims++;
    this.pooledBytes = 0;
    this.tell(['trim']);
  }
}
