#!/usr/bin/env node
import manifest from '../../../package.json' with { type: 'json' };
import { PixelfoldError, quote, suggest } from '../../core/errors.js';
import { offerCodecs } from './codecs.js';
import { usageError } from './flags.js';
import { HELP } from './help.js';
import { printable } from './terminal.js';

const COMMANDS = {
  render: async () => (await import('./render.js')).render,
  tiles: async () => (await import('./tiles.js')).tiles,
  pyramid: async () => (await import('./pyramid.js')).pyramid,
  inspect: async () => (await import('./inspect.js')).inspect,
};
const MISUSE = ['invalid-option', 'invalid-step', 'invalid-view'];
/** Long work on the CPU may not notice a signal at once. */
const GRACE_MS = 2000;

const stopping = new AbortController();
for (const [name, code] of [
  ['SIGINT', 130],
  ['SIGTERM', 143],
] as const) {
  process.once(name, () => {
    stopping.abort(code);
    setTimeout(() => process.exit(code), GRACE_MS).unref();
  });
}
// A reader such as `head` may leave early.
process.stdout.on('error', ({ code }: NodeJS.ErrnoException) => process.exit(code === 'EPIPE' ? 0 : 1));
// Under `ulimit -v` there is no room for WebAssembly. Node's fetch tries some as soon as it is loaded, even for local files.
process.on('unhandledRejection', (error) => {
  if (!(error instanceof RangeError && error.message.includes('Wasm memory'))) throw error;
});

async function main([name, ...args]: string[]): Promise<void> {
  const isHelp = (word: string): boolean => word === '--help' || word === '-h';
  if (name === '--version') return console.log(manifest.version);
  if (name === undefined)
    throw usageError(
      `name a command: ${Object.keys(COMMANDS)
        .join(', ')
        .replace(/, (\w+)$/, ' or $1')}.`,
    );
  if (name === 'help' || isHelp(name))
    return console.log(Object.hasOwn(HELP, args[0]) ? HELP[args[0] as 'main'] : HELP.main);
  if (!Object.hasOwn(COMMANDS, name))
    throw usageError(`no command ${quote(name)}. ${suggest(name, Object.keys(COMMANDS))}`);
  const command = name as keyof typeof COMMANDS;
  if (args.some(isHelp)) return console.log(HELP[command]);
  const run = await COMMANDS[command]();
  offerCodecs();
  await run(args, stopping.signal);
}

function report(error: unknown): number {
  if (stopping.signal.aborted) return stopping.signal.reason;
  if (!(error instanceof PixelfoldError)) {
    console.error(error);
    return 1;
  }
  console.error(`pixelfold: ${printable(error.message)}`);
  if (!MISUSE.includes(error.code)) return 1;
  console.error('Run pixelfold --help for help.');
  return 2;
}

const code = await main(process.argv.slice(2)).then(() => 0, report);
process.exitCode = code;
// The package "webgpu" would keep the process alive. After a signal, a database must first be told to stop its query.
if (!stopping.signal.aborted) process.stdout.write('', () => process.exit(code));
