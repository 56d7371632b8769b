// Numbers as people write them.
import type { DecimalMark } from '../file-options.js';

// A leading zero marks a code, such as a zip code, which a number would damage.
const PLAIN = /^[+-]?(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const INFINITY = /^[+-]?(?:inf(?:inity)?|∞)$/i;
const LONG_INTEGER = /^[+-]?\d{16,}$/;
const EITHER_MARK = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const PHONE_NUMBER = /^\+\d+ \d+ [\d ]+$/;
const IP_ADDRESS = /^(?:(?:1\d\d|2[0-4]\d|25[0-5]|\d\d?)(?:\.|$)){4}$/;

/** Digits in threes with one separator throughout, or as in India: 12,34,567. */
const written = (mark: string, other: string): RegExp =>
  new RegExp(
    `^([+-]?)(0|[1-9]\\d*|[1-9]\\d{0,2}([${other} \xa0\u2009\u202f'’])\\d{3}(?:\\3\\d{3})*` +
      `${mark === '.' ? '|[1-9]\\d?(?:,\\d\\d)+,\\d{3}' : ''}|)(?:[${mark}](\\d+))?(e[+-]?\\d+)?$`,
    'i',
  );
const WRITTEN = { '.': written('.', ','), ',': written(',', '.') };

function withMark(cell: string, mark: DecimalMark): number | undefined {
  const [, sign, whole, , fraction, exponent = ''] = WRITTEN[mark].exec(cell) ?? [];
  if (!whole && !fraction) return undefined;
  const value = Number(`${sign}${whole.replace(/\D/g, '')}.${fraction ?? 0}${exponent}`);
  return fraction || exponent || Math.abs(value) < 2 ** 53 ? value : undefined;
}

/** The typographic minus, and the full-width digits and signs of East Asian keyboards. */
const asAscii = (cell: string): string =>
  cell.replace(/^[−–]/, '-').replace(/[\uff0b-\uff19]/g, (sign) => sign.normalize('NFKC'));

/** Removes currency signs, brackets and leading zeros. They could mark a code or a remark, so the user must ask for this. */
function undecorated(cell: string): string {
  const bare = cell.replace(/\s?\p{Sc}\s?/u, '');
  const [, bracketed, trailing] = /^\((.+)\)$|^(.+)-$/.exec(bare) ?? [];
  const magnitude = bracketed ?? trailing;
  return (magnitude ? `-${magnitude}` : bare).replace(/^([+-]?)0+(?=\d)/, '$1');
}

const ZERO = 48;
const POINT = 46;
const MINUS = 45;
/** All that a float64 holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Reads one column's cells, and notes what they show of the decimal mark. */
export class NumberReader {
  /** By decimal mark, a cell that can be read only with that mark. */
  readonly shown: Partial<Record<DecimalMark, string>> = {};
  /** By the separator in it, a cell such as 1,234, whose value depends on the decimal mark. */
  readonly unclear: Partial<Record<DecimalMark, string>> = {};
  /** The marks that such cells were read with. */
  readonly assumed = new Set<DecimalMark>();
  /** The decimal mark, if it was known before reading. */
  readonly mark?: DecimalMark;
  #hasInteger = false;
  #hasTrailingZero = false;
  readonly #isDeclared: boolean;

  /** `isDeclared` if the user said that the column holds numbers. */
  constructor(mark?: DecimalMark, isDeclared = false) {
    this.mark = mark;
    this.#isDeclared = isDeclared;
  }

  /** Whoever writes 987 without decimals would write 1.2, and not 1.200, unless the point separates thousands. */
  get suggestsThousands(): boolean {
    return this.#hasInteger && this.#hasTrailingZero;
  }

  parse(cell: string): number | undefined {
    return PLAIN.test(cell) ? this.#plain(cell) : this.#written(cell);
  }

  /**
   * Reads a part of a text that is only digits, with perhaps a minus and a point. NaN if the cell needs `parse`: because it
   * is anything else, is among `except`, or shows something new of the decimal mark.
   */
  parsePlain(text: string, start: number, end: number, except?: Set<number>): number {
    const first = text.charCodeAt(start) === MINUS ? start + 1 : start;
    let point = end;
    let digits = 0;
    for (let at = first; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + (code - ZERO);
      else if (code === POINT && point === end) point = at;
      else return NaN;
    }
    const whole = point - first;
    const decimals = Math.max(0, end - point - 1);
    const startsWithZero = text.charCodeAt(first) === ZERO;
    if (whole <= 0 || whole > 15 || (startsWithZero && whole > 1)) return NaN;
    const isUnclear = decimals === 3 && whole <= 3 && !startsWithZero;
    if (
      !(isUnclear
        ? this.#knowsUnclear(digits)
        : this.shown['.'] !== undefined || (point === end && this.#hasInteger))
    )
      return NaN;
    // A quotient of two exact numbers is rounded once, as the cell itself would be.
    const isExact = digits < 2 ** 53 && decimals < POWERS_OF_TEN.length;
    const size = isExact ? digits / POWERS_OF_TEN[decimals] : Number(text.slice(first, end));
    const value = first > start ? -size : size;
    return except?.has(value) ? NaN : value;
  }

  /** Whether one more cell such as 1.234, with these digits, is read with a decimal point and changes nothing. */
  #knowsUnclear(digits: number): boolean {
    if (this.unclear['.'] === undefined || this.#assumption() !== '.') return false;
    return this.shown['.'] !== undefined || this.#hasTrailingZero || digits % 10 !== 0;
  }

  #plain(cell: string): number | undefined {
    if (cell[cell.length - 4] === '.' && !this.#isSurelyPoint() && EITHER_MARK.test(cell))
      return this.#either(cell);
    if (this.shown['.'] === undefined) {
      if (cell.includes('.')) this.shown['.'] = cell;
      else this.#hasInteger = true;
    }
    const value = Number(cell);
    // Identifiers too long for a float64 must keep their last digits.
    return Math.abs(value) >= 2 ** 53 && !this.#isDeclared && LONG_INTEGER.test(cell) ? undefined : value;
  }

  /** Another unclear cell would tell nothing new, and a column with three decimals is full of them. */
  #isSurelyPoint(): boolean {
    return this.shown['.'] !== undefined && this.unclear['.'] !== undefined && this.#assumption() === '.';
  }

  #assumption(): DecimalMark {
    return this.mark ?? (this.shown[','] === undefined ? '.' : ',');
  }

  #either(cell: string): number {
    const sign = cell[cell.length - 4] as DecimalMark;
    const mark = this.#assumption();
    this.unclear[sign] ??= cell;
    this.assumed.add(mark);
    this.#hasTrailingZero ||= cell.endsWith('0');
    return Number(sign === '.' && mark === '.' ? cell : cell.replace(sign, sign === mark ? '.' : ''));
  }

  #written(original: string): number | undefined {
    const cell = this.#isDeclared ? undecorated(asAscii(original)) : asAscii(original);
    if (PLAIN.test(cell)) return this.#plain(cell);
    if (INFINITY.test(cell)) return cell[0] === '-' ? -Infinity : Infinity;
    if (EITHER_MARK.test(cell)) return this.#either(cell);
    if (!this.#isDeclared && PHONE_NUMBER.test(cell)) return undefined;
    const point = withMark(cell, '.');
    const comma = withMark(cell, ',');
    if (point === comma) return point;
    if (this.#assumption() === '.' && !this.#isDeclared && IP_ADDRESS.test(cell)) return undefined;
    if (this.mark === '.' && point === undefined) return undefined;
    this.shown[point === undefined ? ',' : '.'] ??= cell;
    return point ?? comma;
  }
}

export function parseInt64(cell: string): bigint | undefined {
  if (!/^-?(?:0|[1-9]\d{0,18})$/.test(cell)) return undefined;
  const value = BigInt(cell);
  return BigInt.asIntN(64, value) === value ? value : undefined;
}
