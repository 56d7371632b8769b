// The elements that a document's views and layers stand for.
import { computed } from '@preact/signals-core';
import { quote } from '../../core/errors.js';
import type { AnyParam } from '../../params/types.js';
import { color } from '../../core/color/color.js';
import { boolean, choice, list, number, text } from '../../core/options/types.js';
import {
  checkOptions,
  optional,
  type Checked,
  type OptionPath,
  type Schema,
} from '../../core/options/schema.js';
import { definitionOf } from '../../steps/definition.js';
import { isFilter } from '../../steps/traits.js';
import type { DataOwner } from '../contracts.js';
import { cssColor } from '../shared/format.js';
import { documentPaths } from '../shared/located.js';
import { checkedNow, type Flow, type Flows } from './flows.js';
import { lookUp, record, setOptions } from './options.js';
import { LAYER_TYPES, VIEW_TYPES } from './types.js';

/** What any view has besides its element's options. */
export const viewSchema = {
  /** In CSS pixels. */
  height: optional(number({ min: 1, max: 10_000 })),
  /** Its share of its row's width. By default 1. */
  share: optional(number({ min: 0.1, max: 100 })),
  /** The colour inside a plot's frame. */
  background: optional(color),
};

export const layerSchema = {
  /** For the `for` of controls and players. */
  id: optional(text),
  /** A source or a pipeline. It may be left out if there is one source. */
  input: optional(text),
  /** Whether it starts switched off. */
  hidden: optional(boolean),
};

/** The options by which a layer names a file or a source, besides its `input`. */
const FILE_OPTIONS: Record<string, string[] | undefined> = { tiles: ['src'], graph: ['nodes', 'paths'] };

type Options = Record<string, unknown>;

function split<S extends Schema>(schema: S, given: Options, path: OptionPath): [Checked<S>, Options] {
  const part = (isOwn: boolean): Options =>
    Object.fromEntries(Object.entries(given).filter(([name]) => Object.hasOwn(schema, name) === isOwn));
  return [checkOptions(schema, part(true), path), part(false)];
}

export class Views {
  readonly #flows: Flows;
  readonly #parameters: Map<string, AnyParam>;

  constructor(flows: Flows, parameters: Map<string, AnyParam>) {
    this.#flows = flows;
    this.#parameters = parameters;
  }

  view({ type = 'plot', ...given }: Options, path: OptionPath): HTMLElement {
    const kind = choice(...VIEW_TYPES).check(type, path.at('type'));
    const [{ height, share, background }, options] = split(viewSchema, given, path);
    const element = this[kind](options, path);
    if (height) element.style.setProperty(kind === 'facets' ? '--pf-facet-height' : 'height', `${height}px`);
    if (share) element.style.flexGrow = String(share);
    if (background) element.style.setProperty('--pf-background', cssColor(background));
    return element;
  }

  plot(given: Options, path: OptionPath): HTMLElement {
    const [{ title, layers = [] }, options] = split(
      { title: optional(text), layers: optional(list(record, 0)) },
      given,
      path,
    );
    const plot = this.#element('plot', options, path, ['title', 'layers']);
    if (title) plot.title = title;
    plot.append(...layers.map((layer, i) => this.#layer(layer, path.at('layers').at(i))));
    return plot;
  }

  facets({ plot, ...options }: Options, path: OptionPath): HTMLElement {
    const facets = this.#element('facets', options, path, ['plot']);
    facets.append(this.plot(record.check(plot, path.at('plot')), path.at('plot')));
    return facets;
  }

  table({ input, ...options }: Options, path: OptionPath): HTMLElement {
    return this.#withInput(
      this.#element('table', options, path, ['input']),
      this.#flows.get(input, path.at('input')),
      path,
    );
  }

  matrix({ input, ...options }: Options, path: OptionPath): HTMLElement {
    return this.#withInput(
      this.#element('matrix', options, path, ['input']),
      this.#flows.get(input, path.at('input')),
      path,
    );
  }

  /** By default it has all parameters, unless it is for a layer. */
  controls(given: Options, path: OptionPath): HTMLElement {
    const [{ params }, options] = split({ params: optional(list(text)) }, given, path);
    const names = params ?? (options.for ? [] : [...this.#parameters.keys()]);
    const members = names.map((name, i) => [
      name,
      lookUp(this.#parameters, name, 'parameter', path.at('params').at(i)),
    ]);
    return Object.assign(this.#element('controls', options, path, ['params']), {
      params: Object.fromEntries(members),
    });
  }

  player({ param, ...options }: Options, path: OptionPath): HTMLElement {
    const player = this.#element('player', options, path, ['param']);
    const wait = (): unknown => player.closest('pf-link')?.rendered;
    return Object.assign(
      player,
      { wait },
      param !== undefined && { param: lookUp(this.#parameters, param, 'parameter', path.at('param')) },
    );
  }

  #layer({ type, ...given }: Options, path: OptionPath): HTMLElement {
    const kind = choice(...LAYER_TYPES).check(type, path.at('type'));
    const files = FILE_OPTIONS[kind] ?? [];
    const [{ id, input, hidden = false }, rest] = split(layerSchema, given, path);
    const [named, options] = split(
      Object.fromEntries(files.map((name) => [name, optional(text)])),
      rest,
      path,
    );
    const layer = Object.assign(
      this.#element(kind, options, path, [...Object.keys(layerSchema), ...files]),
      { hidden },
      id && { id },
    );
    if (kind === 'tiles') return Object.assign(layer, named);
    for (const [name, source] of Object.entries(named)) {
      const { request } = lookUp(this.#flows.sources, source, 'source', path.at(name));
      Reflect.set(
        layer,
        name,
        computed(() => request.value.src ?? request.value.data),
      );
    }
    const isAnnotation =
      kind === 'rule' || (kind === 'text' && input === undefined && this.#flows.sources.size !== 1);
    return isAnnotation ? layer : this.#withInput(layer, this.#flows.get(input, path.at('input')), path);
  }

  #element(type: string, options: Options, path: OptionPath, others: string[]): HTMLElement {
    const element = document.createElement(`pf-${type}`);
    setOptions(element, options, this.#parameters, path, others);
    documentPaths.set(element, path);
    return element;
  }

  /** What is left of a pipeline goes in front of the element's own filter and steps. */
  #withInput(element: HTMLElement, flow: Flow, path: OptionPath): HTMLElement {
    const checked = checkedNow(flow.steps);
    const end = checked.findIndex((step) => !isFilter(step));
    const filters = flow.steps
      .slice(0, end < 0 ? undefined : end)
      .map(({ op: _, ...selection }) => selection);
    const own = element as DataOwner & { filter?: unknown };
    own.original = flow;
    if (filters.length > 0) own.filter = { and: own.filter ? [...filters, own.filter] : filters };
    if (end < 0) return element;
    if (!('inputSteps' in element))
      return path
        .at('input')
        .fail(
          `has the step ${quote(checked[end].op)}, which follows a view, and only layers such as points run those.`,
        );
    const draws = checked.some((step) => ['glyph', 'raster'].includes(definitionOf(step).kind));
    const option = draws || Reflect.get(element, 'steps') ? 'steps' : 'inputSteps';
    const ownSteps = (Reflect.get(element, option) as unknown[] | undefined) ?? [];
    return Object.assign(element, { [option]: [...flow.steps.slice(end), ...ownSteps] });
  }
}
