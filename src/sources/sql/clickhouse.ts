import { productError } from '../../core/floats.js';
import { DAY } from '../../core/util.js';
import { literal, typeOf, wholeBounds, type Client, type Dialect } from './dialect.js';

const TYPES = {
  number: /^(U?Int\d|B?Float|Decimal)/,
  text: /^(String|FixedString|Enum|UUID|IPv)/,
  time: /^Date/,
  boolean: /^Bool/,
};
const ESCAPES: Record<string, string> = { b: '\b', f: '\f', r: '\r', n: '\n', t: '\t', 0: '\0' };
/** Within what Date and DateTime hold in every version: 1971 to 2100. */
const SECONDS = [31_536_000, 4_102_444_800];

const quoted = (text: string, mark: string): string =>
  `${mark}${text.replaceAll('\\', '\\\\').replaceAll(mark, `\\${mark}`).replaceAll('\0', '\\0')}${mark}`;
/** A number rounded to 24 bits, by Veltkamp's splitting. */
const leadingBits = (value: string): string =>
  `(${value} * ${2 ** 29 + 1} - (${value} * ${2 ** 29 + 1} - ${value}))`;
const bare = (sqlType: string): string => sqlType.replace(/^(LowCardinality\()?(Nullable\()?/, '');

const dialect: Dialect = {
  name: (identifier) => quoted(identifier, '`'),
  text: (value) => quoted(value, "'"),
  nan: 'nan',
  infinity: 'inf',
  describe: (relation) => `DESCRIBE TABLE ${relation}`,
  column: (name, sqlType) => ({
    name,
    sqlType,
    integers: /^U?Int\d/.test(bare(sqlType)),
    type: typeOf(bare(sqlType), TYPES),
  }),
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
  // A nullable column cannot be part of a sorting key, so hints would not help it.
  hints({ name, sqlType, integers }, low, high) {
    const own = this.name(name);
    if (sqlType.includes('Nullable(')) return [];
    if (integers) return wholeBounds(own, low, high, [sqlType.includes('UInt') ? 0 : -(2 ** 53), 2 ** 53]);
    if (/^DateTime(\(|$)/.test(sqlType))
      return wholeBounds(own, low / 1000, high / 1000, SECONDS, (second) => `toDateTime(${second})`);
    if (sqlType === 'Date')
      return wholeBounds(own, low / DAY, high / DAY, [365, 47_000], (day) => `toDate(${day})`);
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

export interface ClickHouseLogin {
  user?: string;
  password?: string;
}

function authorization(url: URL, { user, password }: ClickHouseLogin): Record<string, string> {
  const name = user ?? decodeURIComponent(url.username);
  const secret = password ?? decodeURIComponent(url.password);
  if (!name && !secret) return {};
  return {
    authorization: `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(`${name || 'default'}:${secret}`)))}`,
  };
}

const unescaped = (field: string): string =>
  field.includes('\\') ? field.replace(/\\(.)/gs, (_, mark: string) => ESCAPES[mark] ?? mark) : field;

export function clickHouseClient(address: URL, login: ClickHouseLogin): Client {
  const headers = authorization(address, login);
  const post = (sql: string, parameters: Record<string, string>, signal?: AbortSignal): Promise<Response> => {
    const url = Object.assign(new URL(address), { username: '', password: '' });
    for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, value);
    // The credentials must not follow a redirection elsewhere.
    return fetch(url, { method: 'POST', body: sql, headers, signal, redirect: 'error' });
  };

  const query: Client['query'] = async (sql, signal) => {
    const id = `pixelfold-${[...crypto.getRandomValues(new Uint32Array(3))].join('-')}`;
    // The server goes on after the connection has closed.
    const kill = (): void =>
      void post(`KILL QUERY WHERE query_id = '${id}' ASYNC`, {})
        .then((answer) => answer.text())
        .catch(() => {});
    signal?.addEventListener('abort', kill);
    try {
      // Without these, a shard that is down or an error half way would give a part of the picture.
      const parameters = { query_id: id, wait_end_of_query: '1', skip_unavailable_shards: '0' };
      const response = await post(`${sql} FORMAT TabSeparated`, parameters, signal).catch((error: Error) => {
        const reason = error.cause instanceof Error ? error.cause.message : error.message;
        throw new Error(
          `${address.origin} did not answer (${reason}). Check the address, and that it allows this origin.`,
          { cause: error },
        );
      });
      const text = await response.text();
      if (!response.ok || response.headers.has('x-clickhouse-exception-code'))
        throw new Error(
          text
            .replace(/,? ?Stack trace:.*/s, '')
            .trim()
            .slice(0, 2000) || `the server answered ${response.status}.`,
        );
      if (text !== '' && !text.endsWith('\n')) throw new Error('its answer was cut short.');
      return text
        .split('\n')
        .slice(0, -1)
        .map((line) => line.split('\t').map(unescaped));
    } finally {
      signal?.removeEventListener('abort', kill);
    }
  };
  return { title: 'ClickHouse', dialect, query };
}
