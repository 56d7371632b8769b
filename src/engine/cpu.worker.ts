// The script of the CPU backend's Web Workers.
import type { Message, Reply } from '../cpu/host/workers.js';
import { CommandRunner } from '../cpu/worker/command-runner.js';
// Each of these declares its commands as it is imported.
import '../steps/**/*.cpu.ts?glob';

const runner = new CommandRunner();
const reply = (message: Reply, transfer: ArrayBuffer[] = []): void => postMessage(message, { transfer });

onmessage = async ({ data }: MessageEvent<Message>) => {
  if (data === 'cancel') return runner.cancel();
  const { id, call } = data;
  const outcome = await runner.run(call, (items) => reply({ id, items }));
  reply({ id, outcome }, 'result' in outcome && outcome.result ? [outcome.result] : []);
};

// A message that there was no memory to receive would leave the host waiting.
onmessageerror = () => reportError(new Error('a message could not be read'));
