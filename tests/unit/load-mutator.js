// Reads damaged copies of a file. It runs as a process of its own, which can be ended if a reader hangs.
import { writeSync } from 'node:fs';
import { loadAny } from '../../src/io/load-any.js';
import { loadMesh } from '../../src/io/load-mesh.js';
import { loadTable } from '../../src/io/load-table.js';
import { toTable } from '../../src/core/table/table.js';
import { PixelfoldError } from '../../src/core/errors.js';
import { seeded } from '../support/random.js';

/** What means most to the parsers: punctuation, and the extremes of integers and varints. */
const TOKENS = [
  ...[...'",;\t\n\r\\[]{}:.-#/ ', '""', '1e999', '/*', '\0'].map((text) => Buffer.from(text)),
  ...['ffffff7f', 'ffffffff', '00000080', '00000000', 'feffffff07', 'ffffffff0f', 'feffff7f'].map((hex) =>
    Buffer.from(hex, 'hex'),
  ),
];

function mutate(original, random) {
  const below = (limit) => Math.floor(random() * limit);
  let bytes = Buffer.from(original);
  for (let count = 1 + below(3); count > 0; count--) {
    const at = below(bytes.length);
    const token = TOKENS[below(TOKENS.length)];
    const splice = (part, end) => (bytes = Buffer.concat([bytes.subarray(0, at), part, bytes.subarray(end)]));
    // Mostly the length stays, since a binary file whose offsets have all moved is refused at once.
    const kind = below(12);
    if (kind < 3) bytes[at] ^= 1 << below(8);
    else if (kind < 5) bytes[at] = below(256);
    else if (kind < 9) token.copy(bytes, at);
    else if (kind === 9) splice(token, at);
    else if (kind === 10) splice(Buffer.alloc(0), at + below(40));
    else splice(bytes.subarray(at, at + below(200)), at);
  }
  return bytes;
}

/** A table that loaded must also be fit for use. */
function use(input) {
  const table = toTable(input);
  for (const name of table.names) {
    const column = table.column(name, 'test');
    if (column.type === 'text') void column.categories;
    else if (column.type !== 'other') void column.numbers.extent;
  }
}

const READERS = {
  table: async (bytes) => use(await loadTable(bytes)),
  src: (bytes) => loadAny(bytes, {}),
  mesh: async (bytes) => Object.values(await loadMesh(bytes)).forEach(use),
};

process.on('message', async ({ reader, bytes, firstSeed, runs }) => {
  const outcome = { loaded: 0, refused: 0, crashes: [] };
  for (let seed = firstSeed; seed < firstSeed + runs; seed++) {
    // At once, so that the test knows which seed never returned.
    writeSync(1, `${seed}\n`);
    try {
      await READERS[reader](mutate(bytes, seeded(seed)));
      outcome.loaded++;
    } catch (error) {
      if (error instanceof PixelfoldError) outcome.refused++;
      else outcome.crashes.push(`seed ${seed}: ${error.stack}`);
    }
  }
  process.send(outcome);
});
