export function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Some of a table's rows, given as a mask with a bit for each row, or without a mask all of them. */
export class RowSet {
  readonly size: number;
  readonly #mask?: Uint32Array;

  constructor(rows: number, mask?: Uint32Array) {
    this.#mask = mask;
    let size = mask ? 0 : rows;
    for (let word = 0; mask && word < mask.length; word++) size += bitCount(mask[word]);
    this.size = size;
  }

  has(row: number): boolean {
    return !this.#mask || ((this.#mask[row >>> 5] >>> row) & 1) === 1;
  }

  /** The numbers of the members from the `start`th up to the `end`th, ascending. */
  slice(start = 0, end = this.size): Uint32Array {
    const rows = new Uint32Array(Math.max(Math.min(end, this.size) - start, 0));
    const mask = this.#mask;
    if (!mask) {
      for (let i = 0; i < rows.length; i++) rows[i] = start + i;
      return rows;
    }
    // `next` is the index in `rows` of the next member. It is negative until `start` members have been passed.
    for (let word = 0, next = -start; next < rows.length && word < mask.length; word++) {
      const count = bitCount(mask[word]);
      if (next + count <= 0) next += count;
      else {
        for (let bits = mask[word]; bits !== 0; bits &= bits - 1, next++)
          if (next >= 0 && next < rows.length) rows[next] = 32 * word + 31 - Math.clz32(bits & -bits);
      }
    }
    return rows;
  }
}
