// The settings that go with each query, so that ClickHouse gives a whole answer or an error.

export type Settings = Record<string, string>;

/** Unless these are 0, rows are left out in silence. */
const ZEROS = ['skip_unavailable_shards', 'limit', 'offset'];
/** What a server takes by default. The others count the parts of a query, of which none is shorter than a byte. */
const SIZES = ['max_query_size', 'max_ast_elements', 'max_expanded_ast_elements'];

/** In one row, since a limit could cut a list short. Versions differ in their settings, and refuse unknown ones. */
export const SETTINGS_QUERY = `SELECT arrayStringConcat(groupArray(concat(name, '=', value)), ' ') FROM system.settings WHERE match(name, 'overflow_mode|^max_.*(rows|bytes|execution_time)|^(${[...ZEROS, ...SIZES].join('|')})$')`;

export function parseSettings(rows: string[][]): Settings {
  const settings = Object.fromEntries((rows[0]?.[0] ?? '').split(' ').map((each) => each.split('=')));
  if ('read_overflow_mode' in settings) return settings;
  throw new Error(
    'its settings could not be read, so a limit might cut its answers short. Is it ClickHouse?',
  );
}

/** Whether the limits that an overflow mode governs are known, and all are off. */
function hasNoLimit(mode: string, settings: Settings): boolean {
  const [stem, suffix] = mode.split('_overflow_mode');
  const kinds =
    stem === 'timeout' ? '(estimated_)?execution_time' : `(rows|bytes)_(to|in)_${stem}|${stem}_(rows|bytes)`;
  const limits = Object.keys(settings).filter((name) => new RegExp(`^max_(${kinds})${suffix}$`).test(name));
  return limits.length > 0 && limits.every((name) => Number(settings[name]) === 0);
}

/**
 * At a limit, an overflow mode other than "throw" ends a query as if it were done. The limits themselves stay. A login
 * that may change no setting may still name one with the value that it has.
 */
export function wholeAnswerSettings(own: Settings): Settings {
  const modes = Object.keys(own).filter(
    (name) => name.includes('_overflow_mode') && (own[name] === 'throw' || !hasNoLimit(name, own)),
  );
  return Object.fromEntries([
    ...modes.map((name) => [name, 'throw']),
    ...ZEROS.filter((name) => name in own).map((name) => [name, '0']),
  ]);
}

/** For a query that is longer than the login's own settings allow, such as one with a very long lasso. */
export function roomFor(bytes: number, own: Settings): Settings {
  if (!(bytes >= Number(own.max_query_size))) return {};
  const tooSmall = SIZES.filter((name) => Number(own[name]) > 0 && Number(own[name]) <= bytes);
  return Object.fromEntries(tooSmall.map((name) => [name, String(2 * bytes)]));
}

/** The cause and the cure, if a server's message refuses one of the settings that were sent. */
export function explainRefusal(message: string, sent: Settings): string | undefined {
  // The codes of READONLY and SETTING_CONSTRAINT_VIOLATION.
  if (!/^Code: (164|452)\b/.test(message)) return undefined;
  const name = message.match(/\w+/g)?.find((word) => Object.hasOwn(sent, word));
  if (name === undefined) return undefined;
  const problem = SIZES.includes(name)
    ? 'the query is too long, as with a lasso of thousands of points'
    : 'the server could give a part of the picture and no error';
  return `this login may not set ${name} to ${sent[name]}, and without that ${problem}. Set it in the login's profile, or let the login change settings, as readonly = 2 does.`;
}
