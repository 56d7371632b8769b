// Which elements are defined, and by which copy of Pixelfold.

type Definitions = Record<string, CustomElementConstructor>;

/** Another copy's layers would not know this one's plots, so the first copy on a page defines them all. */
const isFirstCopy = globalThis.customElements !== undefined && !customElements.get('pf-plot');
let loadOthers: (() => Promise<unknown>) | undefined;

export function define(elements: Definitions): void {
  for (const [name, element] of Object.entries(elements))
    if (isFirstCopy && !customElements.get(name)) customElements.define(name, element);
}

/** If there is an element of ours under `root` that has yet to be loaded: a promise that it will have been. */
export function definitionsUnder(root: ParentNode): Promise<unknown> | undefined {
  const isAwaited =
    loadOthers &&
    [...root.querySelectorAll(':not(:defined)')].some(({ localName }) => localName.startsWith('pf-'));
  return isAwaited ? loadOthers?.() : undefined;
}

/** Loads the other elements when the page, a plot or a link first holds one of them. */
export function defineWhenNeeded(load: () => Promise<unknown>): void {
  if (!isFirstCopy || typeof MutationObserver === 'undefined') return;
  const observer = new MutationObserver((changes) =>
    new Set(changes.map(({ target }) => target as ParentNode)).forEach(definitionsUnder),
  );
  loadOthers = () =>
    load().finally(() => {
      loadOthers = undefined;
      observer.disconnect();
    });
  observer.observe(document, { childList: true, subtree: true });
  void definitionsUnder(document);
}
