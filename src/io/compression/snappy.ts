// Snappy's raw format. hyparquet's decoder copies byte by byte, and the one in WebAssembly needs 'wasm-unsafe-eval'.

/** From this length on, one call of `set` is quicker than a loop. */
const LONG_LITERAL = 64;
/** Short runs are copied in whole words, and so may write this far past their end. */
const OVERRUN = 3;

const damaged = (): Error => new Error('its Snappy data does not fit its page');

/** Fills `output`, whose length must be that of the expanded data. */
export function decompressSnappy(input: Uint8Array, output: Uint8Array): Uint8Array {
  const source = new DataView(input.buffer, input.byteOffset, input.length);
  const target = new DataView(output.buffer, output.byteOffset, output.length);
  const inputEnd = input.length;
  const outputEnd = output.length;
  let from = 0;
  let to = 0;
  // The expanded length comes first.
  while (input[from++] >= 128);
  while (from < inputEnd) {
    const tag = input[from++];
    const kind = tag & 3;
    let length = (tag >> 2) + 1;
    if (kind === 0) {
      if (length > 60) {
        const size = length - 60;
        length = 0;
        for (let i = 0; i < size; i++) length |= source.getUint8(from++) << (8 * i);
        length++;
      }
      if (length <= 0 || from + length > inputEnd || to + length > outputEnd) throw damaged();
      if (length >= LONG_LITERAL || from + length + OVERRUN > inputEnd || to + length + OVERRUN > outputEnd)
        output.set(input.subarray(from, from + length), to);
      else for (let i = 0; i < length; i += 4) target.setInt32(to + i, source.getInt32(from + i, true), true);
      from += length;
    } else {
      let distance: number;
      if (kind === 1) {
        length = ((tag >> 2) & 7) + 4;
        distance = ((tag >> 5) << 8) | source.getUint8(from);
      } else distance = kind === 2 ? source.getUint16(from, true) : source.getInt32(from, true);
      from += kind === 3 ? 4 : kind;
      if (distance <= 0 || distance > to || to + length > outputEnd) throw damaged();
      // A copy from less than a word back repeats what it has just written.
      if (distance < 4 || to + length + OVERRUN > outputEnd)
        for (let i = 0; i < length; i++) output[to + i] = output[to + i - distance];
      else
        for (let i = 0; i < length; i += 4)
          target.setInt32(to + i, target.getInt32(to + i - distance, true), true);
    }
    to += length;
  }
  if (to !== outputEnd) throw damaged();
  return output;
}
