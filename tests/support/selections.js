// What a selection means, row by row, written without the library.
import fc from 'fast-check';

function inPolygon(points, x, y) {
  if (x === null || y === null) return false;
  const crosses = (point, i) => {
    const [[x0, y0], [x1, y1]] = [point, points.at(i - 1)].sort((a, b) => a[1] - b[1]);
    return y0 <= y && y < y1 && (x - x0) * (y1 - y0) < (x1 - x0) * (y - y0);
  };
  return points.filter(crosses).length % 2 === 1;
}

/** `table` is an object of columns. */
export function isSelected(table, row, selection) {
  const { ranges = {}, values = {}, polygon, rows, and = [], or, not } = selection ?? {};
  const at = (name) => (Number.isNaN(table[name][row]) ? null : table[name][row]);
  const meets = (part) => isSelected(table, row, part);
  return (
    Object.entries(ranges).every(
      ([name, [low, high]]) =>
        at(name) !== null && at(name) >= (low ?? -Infinity) && at(name) <= (high ?? Infinity),
    ) &&
    Object.entries(values).every(([name, wanted]) => wanted.includes(at(name))) &&
    (!polygon || inPolygon(polygon.points, at(polygon.x), at(polygon.y))) &&
    (!rows || rows.includes(row)) &&
    and.every(meets) &&
    (!or || or.some(meets)) &&
    (!not || !meets(not))
  );
}

export const selectedRows = (table, selection) =>
  [...Object.values(table)[0].keys()].filter((row) => isSelected(table, row, selection));

/** Selections of the columns of `tables`. Their limits often fall on the table's own values. */
export function selectionsOf(table) {
  const valueOf = (name) =>
    fc.oneof(
      fc.constantFrom(...table[name].map((value) => value ?? 0)),
      fc.integer({ min: -2, max: 12 }).map((i) => i / 10),
    );
  const ranges = fc.constantFrom('x', 'v', 'k').chain((name) =>
    fc.tuple(fc.option(valueOf(name)), fc.option(valueOf(name))).map(([a, b]) => ({
      ranges: { [name]: a !== null && b !== null && a > b ? [b, a] : [a, b] },
    })),
  );
  const values = fc
    .constantFrom('c', 'k', 'w')
    .chain((name) =>
      fc
        .array(fc.constantFrom(...table[name]), { maxLength: 5 })
        .map((wanted) => ({ values: { [name]: wanted } })),
    );
  const polygon = fc
    .array(fc.tuple(valueOf('x'), valueOf('y')), { minLength: 3, maxLength: 9 })
    .map((points) => ({ polygon: { x: 'x', y: 'y', points } }));
  const rows = fc.array(fc.nat(table.x.length - 1)).map((listed) => ({ rows: listed }));
  return fc.letrec((tie) => ({
    any: fc.oneof({ maxDepth: 2 }, fc.oneof(ranges, values, polygon, polygon, rows), tie('joined')),
    joined: fc.oneof(
      fc.record({ not: tie('any') }),
      fc.record({ and: fc.array(tie('any'), { maxLength: 3 }) }),
      fc.record({ or: fc.array(tie('any'), { maxLength: 3 }) }),
    ),
  })).any;
}
