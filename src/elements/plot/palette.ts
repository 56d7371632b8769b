// Layers without a colour of their own take turns through one palette, and get names for the legend.
import { flattenSelection } from '../../core/selection.js';
import type { Layer } from '../contracts.js';

/** Where in the palette each layer's turns begin. A layer that is alone in needing a colour has no turn. */
export function firstTurns(layers: Layer[]): Map<Layer, number> {
  const turns = new Map<Layer, number>();
  let next = Math.max(0, ...layers.map(({ groupCount = 0 }) => groupCount));
  // Hidden layers count too, so that a click in the legend changes no other layer's colour.
  for (const layer of layers) {
    if (!layer.turns) continue;
    turns.set(layer, next);
    next += layer.turns;
  }
  return next > 1 ? turns : new Map();
}

const kindOf = ({ localName }: Layer): string => localName.replace(/^pf-/, '');

function axisName({ contents, labels }: Layer, axis: 'x' | 'y'): string | undefined {
  const label = contents[axis]?.label;
  return label && labels.title(label);
}

function filterName({ filters = [], labels }: Layer): string {
  if (filters.length === 0) return 'all';
  const parts = filters.flatMap((filter) =>
    flattenSelection(filter).some(({ not }) => not) ? [] : Object.entries(filter.values ?? {}),
  );
  return parts.flatMap(([name, values]) => values.map((value) => labels.category(name, value))).join(', ');
}

/** What may tell layers apart, the most telling first. */
const NAMINGS: ((layer: Layer) => string | undefined)[] = [
  (layer) => axisName(layer, 'y'),
  (layer) => axisName(layer, 'x'),
  filterName,
  (layer) => /^[^?#]*?([^/?#]+)\.\w+([?#]|$)/.exec(layer.getAttribute('src') ?? '')?.[1],
  kindOf,
];

/** Names for the layers that have one turn each: the first kind of name in which all differ, or else numbers. */
export function namesInTurn(layers: Layer[]): Map<Layer, string> {
  const inTurn = layers.filter(({ turns, renderContext }) => turns === 1 && renderContext.turn !== undefined);
  // A layer whose options are wrong has no filters to ask for.
  const named = inTurn.filter((layer) => !layer.error);
  const areDistinct = (names: unknown[]): names is string[] =>
    names.every(Boolean) && new Set(names).size === names.length;
  const names = NAMINGS.map((naming) => named.map(naming)).find(areDistinct);
  return new Map(named.map((layer, i) => [layer, names?.[i] ?? `${kindOf(layer)} ${i + 1}`]));
}
