// What a user has changed, as JSON.
import type { ViewState } from '../../io/app/document.js';
import { isRecord } from '../../core/util.js';
import { quote, suggest } from '../../core/errors.js';
import { modelOf } from '../../params/handle.js';
import { toJson } from '../../params/same.js';
import { anything } from '../shared/properties.js';
import { group, range, recordOf } from '../../core/options/types.js';
import { checkOptions, defaulted, optional, type OptionPath } from '../../core/options/schema.js';
import { selection } from '../../core/selection.js';
import { within } from '../shared/located.js';
import type { Link, Plot, Stateful } from '../contracts.js';

/** By their names in a document, their ids, or else their places. */
export function plotsIn(root: HTMLElement): Map<string, Plot> {
  const plots =
    root.localName === 'pf-plot'
      ? [root as Plot]
      : [...root.querySelectorAll('pf-plot')].filter((plot) => !plot.closest('pf-facets'));
  return new Map(plots.map((plot, i) => [plot.dataset.view ?? (plot.id || `plot${i + 1}`), plot]));
}

export const statefulOf = (element: HTMLElement): Stateful => ({
  get plots() {
    return plotsIn(element);
  },
  link: element.localName === 'pf-link' ? (element as Link) : undefined,
});

/** Parts that are empty are left out. */
export function stateOf({ plots, link, params }: Stateful): ViewState {
  const ranges = [...plots]
    .filter(([, { zoomed }]) => zoomed.xRange ?? zoomed.yRange)
    .map(([name, { zoomed }]) => [name, zoomed]);
  const parts = {
    ranges: Object.fromEntries(ranges),
    selection: link?.selection,
    parameters: params && modelOf(params).saved(),
  };
  return toJson(
    Object.fromEntries(
      Object.entries(parts).filter(([, part]) => isRecord(part) && Object.keys(part).length > 0),
    ),
  ) as ViewState;
}

const stateSchema = {
  ranges: defaulted(recordOf(group({ xRange: optional(range), yRange: optional(range) }), 'plot'), {}),
  selection: optional(selection),
  parameters: optional(anything),
};

/** All of it is checked first. A zoom or a selection that it lacks is cleared. */
export function applyState({ plots, link, params }: Stateful, given: unknown, path: OptionPath): void {
  const { ranges, selection: selected, parameters } = checkOptions(stateSchema, given, path);
  for (const name of Object.keys(ranges))
    if (!plots.has(name))
      path.at('ranges').fail(`names no plot: ${quote(name)}. ${suggest(name, [...plots.keys()])}`);
  if (params && parameters !== undefined)
    within(path.at('parameters'), () => modelOf(params).set(parameters));
  if (link)
    within(path.at('selection'), () => (link.selection = (selected as ViewState['selection']) ?? null));
  for (const [name, plot] of plots) plot.followZoom(Object.hasOwn(ranges, name) ? ranges[name] : {});
}
