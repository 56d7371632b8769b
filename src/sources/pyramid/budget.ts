// A plot asks again at every gesture, so it may read only so many rows at a time. Beyond that it says what it needs.
import { PixelfoldError } from '../../core/errors.js';
import { writeReduction } from '../../steps/reductions/text.js';
import { isBinKey, type Request } from '../keys.js';
import type { Task } from '../source.js';
import { groupIn, type Route } from './fold.js';
import type { Reader } from './reader.js';

const MAX_ROWS = 2_000_000;
/** Where the levels serve, only the sparse parts are read from rows. Those have about a row for each cell at most. */
const MAX_SPARSE_ROWS = 16_000_000;

export const mostRowsFor = ({ target }: Pick<Route, 'target'>): number =>
  target ? MAX_SPARSE_ROWS : MAX_ROWS;

/** What needs the rows, and what else would help. */
function needOf(
  { manifest, find }: Reader,
  route: Route,
  filters: Task['filters'],
  request?: Request,
): [string, string?] {
  const binnings = (['x', 'y'] as const).map((axis) => {
    const key = request?.keys
      .filter(isBinKey)
      .find(({ column }) => find(column).name === manifest[axis].column);
    return key?.axis?.binning;
  });
  const [x, y] = binnings;
  if (!request || !x || !y) return ['this'];
  if (x.scale !== manifest.x.scale || y.scale !== manifest.y.scale)
    return [
      'this scale',
      `use those of the pyramid, ${manifest.x.scale} for x and ${manifest.y.scale} for y`,
    ];
  if (route.target) return ['this view'];
  if (filters.length > 0) return ['a filter or a selection'];
  const by = groupIn(request)?.by;
  const name = writeReduction(by ? { ...by, reduction: request.reduction } : request.reduction);
  return [name, `build the pyramid with --agg "${name}"`];
}

export function tooManyRows(
  reader: Reader,
  route: Route,
  { op, filters }: Pick<Task, 'op' | 'filters'>,
  request?: Request,
): PixelfoldError {
  const [what, otherCure] = needOf(reader, route, filters, request);
  const rows = route.rows.toLocaleString('en', {
    maximumSignificantDigits: 3,
    roundingMode: 'ceil',
  } as Intl.NumberFormatOptions);
  const { x, y } = reader.manifest;
  const zoom = `Zoom in on ${x.column} and ${y.column} to ${mostRowsFor(route).toLocaleString('en')} or fewer`;
  return new PixelfoldError(
    'too-large',
    `${op}: ${what} needs the rows themselves, and about ${rows} are in or near the view. ${zoom}${otherCure ? `, or ${otherCure}` : ''}.`,
  );
}
