// State in the fragment of the page's address, as key=JSON. A fragment is never sent to a server.
import { effect } from '@preact/signals-core';
import { fromJson } from '../../core/options/types.js';
import { OptionPath } from '../../core/options/schema.js';
import type { Stateful } from '../contracts.js';
import { applyState, statefulOf, stateOf } from './view-state.js';

/** Browsers refuse a page that rewrites its address on every frame. */
const REST_MS = 350;

const partsOfAddress = (): string[] => location.hash.slice(1).split('&').filter(Boolean);

export function keepInAddress(
  host: HTMLElement,
  given: Stateful | HTMLElement,
  key: string,
  report: (error: unknown) => void,
  signal: AbortSignal,
): void {
  if (signal.aborted) return;
  const subject = given instanceof HTMLElement ? statefulOf(given) : given;
  const prefix = `${encodeURIComponent(key)}=`;
  const first = JSON.stringify(stateOf(subject));
  const ownPart = (): string | undefined => partsOfAddress().find((part) => part.startsWith(prefix));
  let known: string | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function read(): void {
    if (ownPart() === known) return;
    known = ownPart();
    try {
      const text = known === undefined ? first : new URLSearchParams(known).get(key);
      applyState(subject, fromJson(text ?? ''), new OptionPath('invalid-option', 'url-state', `#${key}`));
    } catch (error) {
      report(error);
    }
  }

  function write(): void {
    const state = JSON.stringify(stateOf(subject));
    const own = state === first ? [] : [prefix + encodeURIComponent(state)];
    const parts = [...partsOfAddress().filter((part) => !part.startsWith(prefix)), ...own];
    if (own[0] !== ownPart())
      history.replaceState(
        history.state,
        '',
        Object.assign(new URL(location.href), { hash: parts.join('&') }),
      );
    known = ownPart();
  }

  function writeSoon(): void {
    clearTimeout(timer);
    timer = setTimeout(write, REST_MS);
  }

  read();
  addEventListener('hashchange', read, { signal });
  for (const name of ['pf-range', 'pf-selection']) host.addEventListener(name, writeSoon, { signal });
  let isFirst = true;
  const stop = effect(() => {
    // Reading the parameters subscribes to them.
    void subject.params?.value;
    if (!isFirst) writeSoon();
    isFirst = false;
  });
  signal.addEventListener('abort', () => {
    stop();
    clearTimeout(timer);
  });
}
