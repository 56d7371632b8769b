// A field whose x is a longitude, with no jump at the antimeridian and no gap where it has gone right round.
import { derive } from '../../../core/derived.js';
import { shortWay, TURN } from '../../../core/longitudes.js';
import { Numbers } from '../../../core/table/numbers.js';
import { gather } from '../../../core/table/row-map.js';
import type { Field } from '../../../steps/grid/field.js';

/** Each node's x is within half a turn of the one before it, or at the start of a row of the one below. */
function withoutJumps({ xs, width }: Field): Float64Array {
  const unwrapped = new Float64Array(xs);
  for (let node = 1; node < xs.length; node++) {
    const neighbour = node % width ? node - 1 : node - width;
    const step = shortWay(xs[neighbour], xs[node]) - xs[neighbour];
    const turns = Math.round((unwrapped[neighbour] + step - xs[node]) / TURN);
    if (turns) unwrapped[node] += TURN * turns;
  }
  return unwrapped;
}

/** With `closesSeam`, a field that goes right round gets its first column again, after its last. */
export function unwrappedField(field: Field, closesSeam: boolean): Field {
  if (field.layout === 'scattered') return field;
  return derive([field], `unwrapped ${closesSeam}`, () => {
    const xs = withoutJumps(field);
    if (field.layout === 'curved') return { ...field, xs };
    const columns = [...xs.keys()].sort((a, b) => xs[a] - xs[b]);
    const places = columns.map((column) => xs[column]);
    const gap = places[0] + TURN - places[places.length - 1];
    if (closesSeam && gap > 0 && gap < (1.5 * (TURN - gap)) / (places.length - 1) && places.length > 2) {
      columns.push(columns[0]);
      places.push(places[0] + TURN);
    }
    const width = columns.length;
    const nodes = new Uint32Array(width * field.height).map(
      (_, node) => Math.floor(node / width) * field.width + columns[node % width],
    );
    return {
      ...field,
      width,
      xs: Float64Array.from(places),
      values(name, option) {
        const own = field.values(name, option);
        return derive([own, nodes], 'unwrapped', () => new Numbers(gather(own.values, nodes)));
      },
      rowAt: (node) => field.rowAt(nodes[node]),
    };
  });
}
