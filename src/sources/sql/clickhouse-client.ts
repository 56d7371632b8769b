// Queries over ClickHouse's HTTP interface.
import { messageOf, withoutSecrets } from '../../core/errors.js';
import { PassingFault, retrying, takeLogin, waitAskedBy } from '../../io/http.js';
import { dialect } from './clickhouse.js';
import {
  explainRefusal,
  parseSettings,
  roomFor,
  SETTINGS_QUERY,
  wholeAnswerSettings,
  type Settings,
} from './clickhouse-settings.js';
import type { Client } from './dialect.js';

const ESCAPES: Record<string, string> = { b: '\b', f: '\f', r: '\r', n: '\n', t: '\t', 0: '\0' };
/** A query that is lost later than this was costly, and may well have met a proxy's time limit. It is not sent again. */
const RETRY_WITHIN_MS = 5000;
const BUSY_STATUSES = [429, 502, 503];
const KILL_TIMEOUT_MS = 5000;
const KILL_AGAIN_MS = 500;

export interface ClickHouseLogin {
  user?: string;
  password?: string;
}

interface Dispatcher {
  dispatch(options: object, handler: object): boolean;
}

/**
 * Node's fetch gives up after 300 s without headers, and ClickHouse sends them when the query ends. This hands each
 * request to Node's own dispatcher without that limit. Undici keeps one for each kind of handler. Browsers ignore it.
 */
const patientDispatcher: Dispatcher = {
  dispatch(options, handler) {
    const ofVersion = (version: number): Dispatcher | undefined =>
      Reflect.get(globalThis, Symbol.for(`undici.globalDispatcher.${version}`));
    const own = (!('onConnect' in handler) && ofVersion(2)) || (ofVersion(1) as Dispatcher);
    return own.dispatch({ ...options, headersTimeout: 0, bodyTimeout: 0 }, handler);
  },
};

/** No word came from ClickHouse itself, so the query may still be running. */
class LostQuery extends PassingFault {
  /** Whether a proxy's status says that trying again is of no use. */
  isFinal = false;
}

const unescaped = (field: string): string =>
  field.includes('\\') ? field.replace(/\\(.)/gs, (_, mark: string) => ESCAPES[mark] ?? mark) : field;

function faultIn(response: Response, text: string): Error {
  const { status, headers } = response;
  const words = text
    .replace(/,? ?Stack trace:.*/s, '')
    .trim()
    .slice(0, 2000);
  if (words && (headers.has('x-clickhouse-exception-code') || /^Code: \d/.test(words)))
    return new Error(words);
  // It is a proxy that speaks, often in HTML.
  const message = `the server answered ${status}. ${words.startsWith('<') ? '' : words}`.trim();
  const isBusy = BUSY_STATUSES.includes(status);
  if (status < 500 && !isBusy) return new Error(message);
  return Object.assign(new LostQuery(message, { waitMs: waitAskedBy(response) }), { isFinal: !isBusy });
}

function rowsOf(response: Response, text: string): string[][] {
  if (!response.ok || response.headers.has('x-clickhouse-exception-code')) throw faultIn(response, text);
  if (text !== '' && !text.endsWith('\n')) throw new LostQuery('its answer was cut short.');
  return text
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split('\t').map(unescaped));
}

export class ClickHouseClient implements Client {
  readonly title = 'ClickHouse';
  readonly dialect = dialect;
  readonly #url: URL;
  readonly #headers: Record<string, string>;
  /** The login's own, which are read before the first query. */
  #settings?: Settings;
  #hasWarned = false;

  constructor(address: URL, { user, password }: ClickHouseLogin) {
    const isDefault = !(user ?? address.username) && (password ?? address.password);
    const { url, headers } = takeLogin(address, isDefault ? 'default' : user, password);
    this.#url = url;
    this.#headers = headers;
  }

  async query(sql: string, signal?: AbortSignal): Promise<string[][]> {
    const own = (this.#settings ??= parseSettings(await this.#ask(SETTINGS_QUERY, {}, signal)));
    // The server counts bytes, with those of the format's name.
    const settings = { ...wholeAnswerSettings(own), ...roomFor(new Blob([sql]).size + 100, own) };
    return this.#ask(sql, settings, signal).catch((cause: unknown) => {
      const explained = explainRefusal(messageOf(cause), settings);
      throw explained ? new Error(explained, { cause }) : cause;
    });
  }

  #ask(sql: string, settings: Settings, signal?: AbortSignal): Promise<string[][]> {
    return retrying(async () => {
      const id = `pixelfold-${[...crypto.getRandomValues(new Uint32Array(3))].join('-')}`;
      const start = performance.now();
      try {
        // If the server did not wait for the end, an error half way would come after a part of the picture.
        const parameters = { ...settings, query_id: id, wait_end_of_query: '1' };
        return await this.#post(`${sql} FORMAT TabSeparated`, parameters, signal);
      } catch (error) {
        if (!(error instanceof LostQuery)) throw error;
        // The server goes on after the connection has closed.
        const mayRetry = !error.isFinal && performance.now() - start < RETRY_WITHIN_MS;
        const refusal = await this.#kill(id);
        if (refusal && signal?.aborted) this.#warn(refusal);
        if (mayRetry && !refusal) throw error;
        throw new Error(`${error.message} ${refusal ?? ''}`.trim(), { cause: error });
      }
    }, signal);
  }

  async #post(sql: string, parameters: Settings, signal?: AbortSignal): Promise<string[][]> {
    const url = new URL(this.#url);
    for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, value);
    const lost = (cause: Error): never => {
      throw new LostQuery(
        `${url.origin} did not answer (${messageOf(cause.cause ?? cause)}). Check the address, and that it allows this origin.`,
        { cause },
      );
    };
    // The credentials must not follow a redirection elsewhere.
    const init = { method: 'POST', body: sql, headers: this.#headers, redirect: 'error', signal } as const;
    const response = await fetch(url, { ...init, dispatcher: patientDispatcher } as RequestInit).catch(lost);
    return rowsOf(response, await response.text().catch(lost));
  }

  /** Gives a sentence if the server refuses. One that cannot be reached has said nothing worth adding. */
  async #kill(id: string): Promise<string | undefined> {
    const kill = (): Promise<unknown[]> =>
      this.#post(`KILL QUERY WHERE query_id = '${id}' ASYNC`, {}, AbortSignal.timeout(KILL_TIMEOUT_MS));
    try {
      // It finds nothing if it has overtaken its query.
      if ((await kill()).length === 0) setTimeout(() => kill().catch(() => {}), KILL_AGAIN_MS);
      return undefined;
    } catch (error) {
      if (error instanceof LostQuery) return undefined;
      return `The query ${id} may still be running, since KILL QUERY was refused. The login needs SELECT on system.processes. The refusal: ${messageOf(error)}`;
    }
  }

  /** A cancelled run has no error to carry it. Each zoom would repeat it. */
  #warn(refusal: string): void {
    if (!this.#hasWarned) console.warn(withoutSecrets(`Pixelfold: ClickHouse: ${refusal}`));
    this.#hasWarned = true;
  }
}
