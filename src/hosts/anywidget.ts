// A plot in a notebook. anywidget loads this as one file, and calls `render` for each place where the widget shows.
import type { AnyModel, RenderProps } from '@anywidget/types';
import { DOCUMENT_VERSION, type AppDocument, type ViewState } from '../io/app/document.js';
import type {} from '../elements/index.js';
import { wrapError } from '../core/errors.js';
import library from './offline.js?source';
import { same } from '../params/same.js';

/** The traits of the widget's Python class. */
interface Traits {
  /** An Arrow file or stream. */
  data?: DataView | null;
  /** A plot as a document declares it: its options and `layers`. */
  plot?: Record<string, unknown> | null;
  /** The ranges that the plot is zoomed to. */
  view?: NonNullable<ViewState['ranges']>[string] | null;
  selection?: ViewState['selection'];
  /** Why nothing is drawn, or else empty. */
  error?: string;
}

/** A drag would otherwise send the kernel a message for each frame. */
const REST_MS = 100;

const documentOf = (model: AnyModel<Traits>): AppDocument => ({
  version: DOCUMENT_VERSION,
  sources: { data: {} },
  views: { plot: { ...model.get('plot') } },
});

/** Python writes "none" as None or as an empty dict. */
const orNull = <T extends object>(value: T | null | undefined): T | null =>
  value && Object.keys(value).length > 0 ? value : null;

/** Each widget evaluates this module anew, but the page needs the elements only once. */
async function defineElements(): Promise<void> {
  if (!document.getElementById('pixelfold')) {
    document.head.append(
      Object.assign(document.createElement('script'), {
        id: 'pixelfold',
        type: 'text/plain',
        textContent: library,
      }),
    );
    const address = URL.createObjectURL(new Blob([library], { type: 'text/javascript' }));
    await import(address).finally(() => URL.revokeObjectURL(address));
  }
  await customElements.whenDefined('pf-app');
}

async function render({ model, el }: Pick<RenderProps<Traits>, 'model' | 'el'>): Promise<() => void> {
  await defineElements();
  const app = document.createElement('pf-app');
  const alert = Object.assign(document.createElement('p'), { role: 'alert', hidden: true });
  let timer: ReturnType<typeof setTimeout> | undefined;
  let lastChange = Promise.resolve();

  function tell<Name extends keyof Traits>(name: Name, value: Traits[Name]): void {
    if (same(model.get(name), value)) return;
    model.set(name, value);
    model.save_changes();
  }

  /** Changes apply in their order. The app shows its own errors, and `alert` the others. */
  function apply(change: () => unknown): void {
    const fail = (shows: boolean) => (fault: unknown) => {
      const { message } = wrapError(fault, 'invalid-option', 'widget');
      Object.assign(alert, { textContent: message, hidden: !shows });
      tell('error', message);
    };
    const succeed = (): void => {
      alert.hidden = true;
      tell('error', '');
    };
    // The next change does not wait for this one to be drawn, and may end first. Then only its outcome counts.
    const watch = (): void => {
      if (!app.isConnected) return;
      app.rendered.then(
        () => own === lastChange && succeed(),
        (fault) => own === lastChange && fail(false)(fault),
      );
    };
    const own: Promise<void> = lastChange.then(change).then(watch, fail(true));
    lastChange = own;
  }

  const shownState = (): Pick<Traits, 'view' | 'selection'> => ({
    view: app.state.ranges?.plot ?? null,
    selection: app.state.selection ?? null,
  });

  function showState(): void {
    const view = orNull(model.get('view'));
    const selection = orNull(model.get('selection'));
    if (!app.error && !same(shownState(), { view, selection }))
      app.state = { ranges: view ? { plot: view } : {}, selection };
  }

  function showData(): void {
    const bytes = model.get('data');
    if (!app.error) app.setData('data', bytes?.byteLength ? bytes : undefined);
  }

  async function showPlot(): Promise<void> {
    app.document = documentOf(model);
    if (app.isConnected) await app.updateComplete;
    showData();
    showState();
  }

  function sendState(): void {
    const state = shownState();
    const changed = (['view', 'selection'] as const).filter(
      (name) => !same(orNull(model.get(name)), state[name]),
    );
    for (const name of changed) model.set(name, state[name] ?? {});
    if (changed.length > 0) model.save_changes();
  }

  const listeners = {
    'change:plot': () => apply(showPlot),
    'change:data': () => apply(showData),
    'change:view': () => apply(showState),
    'change:selection': () => apply(showState),
  };
  for (const [name, listener] of Object.entries(listeners)) model.on(name, listener);
  for (const name of ['pf-range', 'pf-selection'])
    app.addEventListener(name, () => {
      clearTimeout(timer);
      timer = setTimeout(sendState, REST_MS);
    });
  app.addEventListener('pf-error', ({ detail }) => tell('error', detail.error.message));
  // JupyterLab would take the plot's keys for its own shortcuts.
  app.dataset.lmSuppressShortcuts = 'true';
  el.append(app, alert);
  apply(showPlot);

  return () => {
    clearTimeout(timer);
    for (const [name, listener] of Object.entries(listeners)) model.off(name, listener);
    app.remove();
    alert.remove();
  };
}

export default { render };
