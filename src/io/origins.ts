// A page may limit where files and tiles come from, so that a document cannot carry data away in an address.
// The limit is the whole page's, and is read at each request, so that no reader has to pass it on.
import { FileError } from './file-error.js';

export const ORIGINS_META = 'pixelfold-origins';

/** Origins and folders, as addresses. */
type Limit = URL[];

/** One for each of the page's `<meta>` tags. All must allow an address, so a later tag can only narrow the limit. */
export function pageLimits(): Limit[] {
  const tags = globalThis.document?.querySelectorAll<HTMLMetaElement>(`meta[name="${ORIGINS_META}" i]`) ?? [];
  return [...tags].map(({ content }) =>
    (content.match(/[^\s,]+/g) ?? [])
      .map((entry) => (/^'?self'?$/.test(entry) ? location.origin : entry))
      .filter((entry) => URL.canParse(entry, document.baseURI))
      .map((entry) => new URL(entry, document.baseURI)),
  );
}

/** A server may take these for a way up from a folder, where a browser does not. */
const HIDDEN_STEP = /%2f|%5c|%25|(\.|%2e){2}(;|%3b)/i;

function covers(entry: URL, { protocol, host, pathname }: URL): boolean {
  if (entry.protocol !== protocol || entry.host !== host) return false;
  if (entry.pathname === '/' || entry.pathname === pathname) return true;
  return pathname.startsWith(entry.pathname.replace(/\/?$/, '/')) && !HIDDEN_STEP.test(pathname);
}

/** These are in memory already. */
const isLocal = ({ protocol }: URL): boolean => protocol === 'data:' || protocol === 'blob:';

const limitAgainst = (url: URL, limits: Limit[]): Limit | undefined =>
  limits.find((limit) => !limit.some((entry) => covers(entry, url)));

export class RefusedAddress extends FileError {
  constructor(problem: string) {
    super('load-failed', `this page's <meta name="${ORIGINS_META}"> ${problem}`);
  }
}

/** As `fetch`, but nothing is sent to an address that the page does not allow. */
export async function fetchIfAllowed(url: URL, init: RequestInit): Promise<Response> {
  const limits = pageLimits();
  if (limits.length === 0 || isLocal(url)) return fetch(url, init);
  const against = limitAgainst(url, limits);
  if (against)
    throw new RefusedAddress(`does not allow that address. It allows ${against.join(', ') || 'none'}.`);

  const response = await fetch(url, { ...init, redirect: 'manual' });
  if (response.type !== 'opaqueredirect') return response;
  // A page is not told where a redirect leads. But its browser can keep one within the page's own origin.
  const problem = 'does not allow its redirect, which may lead anywhere. Use the address that it leads to.';
  if (url.origin !== location.origin || limitAgainst(new URL('/', url), limits))
    throw new RefusedAddress(problem);
  return fetch(url, { ...init, mode: 'same-origin' }).catch(() => {
    throw new RefusedAddress(problem);
  });
}
