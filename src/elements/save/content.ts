// A plot, a link or an app as a document and its data, as they are now.
import type { ArchiveContent } from '../../io/app/archive.js';
import { DOCUMENT_VERSION } from '../../io/app/document.js';
import { isFile, loadAny } from '../../io/loaders.js';
import { isArrayLike, isRecord, mapValues } from '../../core/util.js';
import { PixelfoldError } from '../../core/errors.js';
import { current } from '../../params/live.js';
import { toJson } from '../../params/same.js';
import { parseColor } from '../../core/color/color.js';
import { definitionNamed, isBuiltIn } from '../../steps/registry.js';
import type { Selection } from '../../core/selection.js';
import type { Input } from '../../core/values.js';
import {
  isLayer,
  type App,
  type DataOwner,
  type Layer,
  type Link,
  type LinkedView,
  type Plot,
} from '../contracts.js';
import { LAYER_TYPES } from '../app/types.js';
import { columnsAround } from '../data/column.js';
import { cssColor } from '../shared/format.js';
import { merge } from '../data/conditions.js';
import { declaredOptions } from '../app/declared-options.js';
import { plotsIn, statefulOf, stateOf } from './view-state.js';
import { reachableSlices } from './slices.js';
import { optionOf } from '../shared/properties.js';

type Options = Record<string, unknown>;

const refuse = (what: string): never => {
  throw new PixelfoldError(
    'invalid-option',
    `export: ${what} is your own code, and a document holds none. Save a picture.`,
  );
};

/** Times are epoch milliseconds, which every option takes. */
function plain(value: unknown): unknown {
  if (value instanceof Date || typeof value === 'bigint') return Number(value);
  if (isArrayLike(value)) return Array.from(value, plain);
  return isRecord(value) ? mapValues(value, plain) : value;
}

function refuseOwnSteps(value: unknown): void {
  const op = isRecord(value) ? value.op : undefined;
  if (typeof op === 'string' && definitionNamed(op) && !isBuiltIn(op)) refuse(`the step "${op}"`);
  if (typeof value === 'object' && value !== null) Object.values(value).forEach(refuseOwnSteps);
}

/** Parameters give their present values. */
function optionsOf(element: HTMLElement): Options {
  const names = [...declaredOptions(element.constructor, 'in documents').keys()];
  return Object.fromEntries(
    names
      .map((name) => [name, plain(optionOf(element, name))])
      .filter(([, value]) => value !== undefined && value !== null),
  );
}

export async function contentOfApp({ assembly, metadata }: App): Promise<ArchiveContent> {
  if (!assembly) throw new PixelfoldError('invalid-option', 'export: the app has no document.');
  const { document, sources } = assembly;
  refuseOwnSteps([document.pipelines, document.views]);
  const data = new Map<string, Input>();
  for (const [name, loader] of sources) {
    const value = await loader.whole();
    const saved = await reachableSlices(value, loader.slicing);
    if (value !== undefined) data.set(name, (saved ?? value) as Input);
  }
  return { document: { ...document, state: stateOf(assembly) }, data: Object.fromEntries(data), metadata };
}

/** Describes elements as a document's views, and gives each of their inputs one name. */
class Describer {
  readonly names = new Map<unknown, string>();

  async view(element: HTMLElement): Promise<Options> {
    const type = element.localName.slice(3);
    const background = parseColor(getComputedStyle(element).getPropertyValue('--pf-background').trim());
    const look = { type, background: background && cssColor(background) };
    if (type === 'facets')
      return {
        ...look,
        ...optionsOf(element),
        plot: await this.#plot(element.querySelector('pf-plot') as Plot),
      };
    const own =
      type === 'plot' ? await this.#plot(element as Plot) : await this.#withInput(element as DataOwner);
    return { ...look, ...(type !== 'matrix' && { height: element.offsetHeight || undefined }), ...own };
  }

  async #plot(plot: Plot): Promise<Options> {
    const layers: Options[] = [];
    for (const layer of [...plot.children].filter(isLayer)) layers.push(await this.#layer(layer));
    return { title: plot.title || undefined, ...optionsOf(plot), layers };
  }

  async #layer(layer: Layer): Promise<Options> {
    const type =
      LAYER_TYPES.find((each) => `pf-${each}` === layer.localName) ?? refuse(`<${layer.localName}>`);
    const options: Options = {
      type,
      hidden: layer.hidden || undefined,
      ...(layer.usesRows ? await this.#withInput(layer) : optionsOf(layer)),
    };
    const src = current(Reflect.get(layer, 'src'));
    if (type === 'tiles' && (typeof src === 'string' || src instanceof URL))
      options.src = new URL(src, document.baseURI).href;
    if (type === 'text') options.text ??= layer.textContent?.trim() || undefined;
    for (const side of type === 'graph' ? ['nodes', 'paths'] : []) {
      const given = current(Reflect.get(layer, side));
      if (given) options[side] = this.#nameOf(isFile(given) ? await loadAny(given, {}) : given);
    }
    return options;
  }

  /** An element of an app has its pipeline's result, and the rest of that pipeline among its options. */
  async #withInput(element: DataOwner): Promise<Options> {
    const value = element.hasRows ? await element.dataLoader.whole() : undefined;
    const options = optionsOf(element);
    const { facet } = element as Partial<LinkedView>;
    // One of several small multiples has only its own rows.
    const filter = facet ? { and: [facet, options.filter ?? {}] } : options.filter;
    return { input: this.#nameOf(value), ...options, filter };
  }

  #nameOf(value: unknown): string {
    if (!this.names.has(value))
      this.names.set(value, this.names.size === 0 ? 'data' : `data${this.names.size + 1}`);
    return this.names.get(value) as string;
  }
}

function selectionIn({ link, layers }: Plot): Selection | undefined {
  const parts = new Set(
    layers.flatMap((layer) => (layer.table && link?.selectionsFor(layer, layer.table)) ?? []),
  );
  return parts.size > 0
    ? (toJson(merge([...parts].map((selection) => ({ selection })))) as Selection)
    : undefined;
}

/** Views whose tops are level share a row. */
function rowsOf(views: Map<string, HTMLElement>): string[][] {
  const rows = new Map<number, string[]>();
  for (const [name, view] of views) {
    const { top } = view.getBoundingClientRect();
    const level = [...rows.keys()].find((other) => Math.abs(other - top) < 20) ?? top;
    rows.set(level, [...(rows.get(level) ?? []), name]);
  }
  return [...rows].sort(([a], [b]) => a - b).map(([, names]) => names);
}

export async function contentOf(root: Plot | Link): Promise<ArchiveContent> {
  const isPlot = root.localName === 'pf-plot';
  const link = isPlot ? root.link : (root as Link);
  const others = [...root.querySelectorAll<HTMLElement>('pf-table, pf-facets, pf-matrix')];
  const elements = new Map<string, HTMLElement>([
    ...plotsIn(root),
    ...others.map((view, i) => [`${view.localName.slice(3)}${i + 1}`, view] as const),
  ]);
  const describer = new Describer();
  const views = new Map<string, Options>();
  for (const [name, element] of elements)
    views.set(name, {
      ...(await describer.view(element)),
      share: isPlot ? undefined : Math.max(element.offsetWidth / 100, 0.1),
    });
  refuseOwnSteps([...views.values()]);
  const columns = [...elements.values()]
    .flatMap(columnsAround)
    .map((column) => [column.name, { ...optionsOf(column), name: undefined }]);
  const state = stateOf({ ...statefulOf(root), link });
  // Of what its link selects, a plot keeps the conditions that filter its own rows.
  if (isPlot) state.selection = selectionIn(root as Plot);
  const named = [...describer.names].map(([value, name]) => [name, value] as [string, Input]);
  return {
    document: {
      version: DOCUMENT_VERSION,
      sources: Object.fromEntries(named.map(([name]) => [name, {}])),
      columns: columns.length > 0 ? Object.fromEntries(columns) : undefined,
      link: link && optionsOf(link),
      views: Object.fromEntries(views),
      layout: rowsOf(elements),
      state,
    },
    data: Object.fromEntries(named.filter(([, value]) => value !== undefined)),
  };
}
