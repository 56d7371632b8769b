import { productError } from '../../core/rounding-errors.js';
import { DAY } from '../../core/util.js';
import { literal, typeOf, wholeBounds, type Dialect } from './dialect.js';

const TYPES = {
  number: /^(U?Int\d|B?Float|Decimal)/,
  text: /^(String|FixedString|Enum|UUID|IPv)/,
  time: /^Date/,
  boolean: /^Bool/,
};
/** Within what Date and DateTime hold in every version: 1971 to 2100. */
const SECONDS = [31_536_000, 4_102_444_800];
/** Within what Date32 and DateTime64 hold at every precision: 1926 to 2261. */
const WIDE_SECONDS = [-1_388_534_400, 9_183_110_400];

const quoted = (text: string, mark: string): string =>
  `${mark}${text.replaceAll('\\', '\\\\').replaceAll(mark, `\\${mark}`).replaceAll('\0', '\\0')}${mark}`;
/** A number rounded to 24 bits, by Veltkamp's splitting. */
const leadingBits = (value: string): string =>
  `(${value} * ${2 ** 29 + 1} - (${value} * ${2 ** 29 + 1} - ${value}))`;
const bare = (sqlType: string): string => sqlType.replace(/^(LowCardinality\()?(Nullable\()?/, '');
/** Such a column holds plain values of its inner type. */
const unwrapped = (sqlType: string): string =>
  sqlType.replace(/^SimpleAggregateFunction\(\w+(?:\(.*?\))?, (.*)\)$/s, '$1');
/** Such as "1969-07-20 20:17:40", in UTC. A number would be read as days or as seconds, by its size. */
const clockTime = (ms: number): string => new Date(ms).toISOString().slice(0, 19).replace('T', ' ');

export const dialect: Dialect = {
  name: (identifier) => quoted(identifier, '`'),
  text: (value) => quoted(value, "'"),
  nan: 'nan',
  infinity: 'inf',
  describe: (relation) => `DESCRIBE TABLE ${relation}`,
  column([name, described, kind]) {
    // It exists only while rows are inserted.
    if (kind === 'EPHEMERAL') return undefined;
    const sqlType = unwrapped(described);
    return { name, sqlType, integers: /^U?Int\d/.test(bare(sqlType)), type: typeOf(bare(sqlType), TYPES) };
  },
  numberOf({ name, sqlType }) {
    const own = this.name(name);
    const type = bare(sqlType);
    let value = this.float(own);
    if (type.startsWith('DateTime64')) value = `toUnixTimestamp64Micro(${own}) / 1000`;
    else if (type.startsWith('DateTime')) value += ' * 1000';
    else if (type.startsWith('Date')) value += ` * ${DAY}`;
    return sqlType.includes('Nullable(') ? `ifNull(${value}, nan)` : `(${value})`;
  },
  textOf({ name }) {
    return `ifNull(toString(${this.name(name)}), '')`;
  },
  float: (expression) => `toFloat64(${expression})`,
  integer: (expression) => `toInt64(${expression})`,
  lists: {
    map: (list, item, expression) => `arrayMap(${item} -> ${expression}, ${list})`,
    slice: (list, from, length) => `arraySlice(${list}, ${from}, ${length})`,
    countWhere: (list, item, condition) => `arrayCount(${item} -> ${condition}, ${list})`,
  },
  // A nullable column cannot be part of a sorting key, so hints would not help it.
  hints({ name, sqlType: wrapped, integers }, low, high) {
    const own = this.name(name);
    if (wrapped.includes('Nullable(')) return [];
    const sqlType = wrapped.replace(/^LowCardinality\((.*)\)$/, '$1');
    if (integers) return wholeBounds(own, low, high, [sqlType.includes('UInt') ? 0 : -(2 ** 53), 2 ** 53]);
    if (/^DateTime(\(|$)/.test(sqlType))
      return wholeBounds(own, low / 1000, high / 1000, SECONDS, (second) => `toDateTime(${second})`);
    if (sqlType === 'Date')
      return wholeBounds(own, low / DAY, high / DAY, [365, 47_000], (day) => `toDate(${day})`);
    if (sqlType === 'Date32') {
      const days = WIDE_SECONDS.map((second) => (1000 * second) / DAY);
      return wholeBounds(
        own,
        low / DAY,
        high / DAY,
        days,
        (day) => `toDate32('${clockTime(day * DAY).slice(0, 10)}')`,
      );
    }
    // A millisecond wider, since the column's value has lost its nanoseconds.
    if (sqlType.startsWith('DateTime64'))
      return wholeBounds(
        own,
        (low - 1) / 1000,
        (high + 1) / 1000,
        WIDE_SECONDS,
        (second) => `toDateTime64('${clockTime(1000 * second)}', 0, 'UTC')`,
      );
    return /^Float/.test(sqlType)
      ? [`${own} >= ${literal(low, this)}`, `${own} <= ${literal(high, this)}`]
      : [];
  },
  aggregate: (name, argument, condition) => `${name}If(${argument}, ${condition})`,
  // Old servers crash when a shard sends them the state of sumKahan or varPopStable. But the leading bits of values
  // of like size add up exactly, and so do those of their squares, which leaves only small remainders to round.
  sumParts(value, condition) {
    const lead = `if(abs(${value}) < 1e+290, ${leadingBits(value)}, ${value})`;
    return [lead, `${value} - ${lead}`].map((part) => this.aggregate('sum', part, condition));
  },
  deviations(value, condition) {
    const lead = leadingBits(value);
    const square = `(${lead} * ${lead})`;
    const squareRest = `${square} - ${leadingBits(square)} + (${value} + ${lead}) * (${value} - ${lead})`;
    return {
      aggregates: [
        ...[leadingBits(square), squareRest].map((part) => this.aggregate('sum', part, condition)),
        this.aggregate('min', value, condition),
        this.aggregate('max', value, condition),
      ],
      read(n, [sum, sumRest], [squares, squaresRest, min, max]) {
        const leading = n * squares - sum * sum + (productError(n, squares) - productError(sum, sum));
        const rest = n * squaresRest - sumRest * (2 * sum + sumRest);
        return min === max ? 0 : (leading + rest) / n;
      },
    };
  },
};
