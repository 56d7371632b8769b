// A workshop off the page's thread.
import type { Message, Reply } from '../cpu/host/workers.js';
import { CommandRunner } from '../cpu/worker/command-runner.js';

const workshop = new CommandRunner();
const reply = (message: Reply, transfer: ArrayBuffer[] = []): void => postMessage(message, { transfer });

onmessage = async ({ data }: MessageEvent<Message>) => {
  if (data === 'cancel') return workshop.cancel();
  const { id, command } = data;
  const outcome = await workshop.run(command, (items) => reply({ id, items }));
  reply({ id, outcome }, 'result' in outcome && outcome.result ? [outcome.result] : []);
};

// A message that there was no memory to receive would leave the host waiting.
onmessageerror = () => reportError(new Error('a message could not be read'));
