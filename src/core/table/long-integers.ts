// Integers beyond 2⁵³ as Arrow data, in the narrowest type that holds them all.
import { Decimal, Int64, makeData, Uint64, type Data } from 'apache-arrow';
import { bitmap, setBit, textBuilder } from './arrow-builders.js';

const TYPES = [
  { type: new Int64(), words: 1, from: -(2n ** 63n), below: 2n ** 63n },
  { type: new Uint64(), words: 1, from: 0n, below: 2n ** 64n },
  { type: new Decimal(0, 38, 128), words: 2, from: 1n - 10n ** 38n, below: 10n ** 38n },
];

/** More than 38 digits become text, since the Arrow library misprints decimals of 256 bits. */
export function longIntegers(values: (bigint | null)[]): Data {
  const { length } = values;
  const fitting = TYPES.find(({ from, below }) =>
    values.every((value) => value === null || (value >= from && value < below)),
  );
  if (!fitting) {
    const builder = textBuilder(length);
    builder.set(
      0,
      values.map((value) => value?.toString() ?? null),
    );
    return builder.finish(length);
  }
  const { type, words } = fitting;
  const nullBitmap = bitmap(length);
  const stored = new BigUint64Array(length * words);
  for (const [i, value] of values.entries()) {
    if (value === null) continue;
    setBit(nullBitmap, i);
    for (let word = 0; word < words; word++) stored[i * words + word] = value >> BigInt(64 * word);
  }
  const data = new type.ArrayType(stored.buffer);
  return makeData({ type, data, length, nullBitmap } as Parameters<typeof makeData>[0]);
}
