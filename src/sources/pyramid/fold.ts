// Folds the tiles and the rows that answer one request into one state.
import { paced } from '../../core/pace.js';
import { columnsOfSelection, flattenSelection, type CheckedSelection } from '../../core/selection.js';
import { CodedColumn, tableOf } from '../../core/table/computed.js';
import { planReduction } from '../../steps/reductions/plan.js';
import { columnsOfReduction, measureOf } from '../../steps/reductions/properties.js';
import { createState, type AnyState } from '../../steps/reductions/states/index.js';
import { MixState } from '../../steps/reductions/states/mix.js';
import { cellsOf, hasWideCounts, isBinKey, labelFinder, withinKeys } from '../keys.js';
import type { GroupKey, Request } from '../keys.js';
import type { Task } from '../source.js';
import { layersOf, pointSamples } from '../stream/points.js';
import { aggregateOf, serves } from './aggregates.js';
import { addEntries, decodeEntries, type Entries } from './entries.js';
import type { Aggregate, Block, Group } from './format.js';
import type { Reader } from './reader.js';
import { POSITION } from './rows.js';
import { expand, type Item } from './store.js';
import { cellsOfEntries, GridAxis, type Cover, type Target } from './tree.js';

/** As many as a view of 900 × 525 can need, so that those come in one round trip. */
const TILES_AT_ONCE = 160;

/** With `locates`, a selector gives its rows' positions in curve order. */
export type Question = Request & { locates?: boolean };

export interface Route extends Cover {
  /** Set if a stored aggregate serves the question. */
  target?: Target;
}

export const groupIn = ({ keys, mix }: Request): GroupKey | undefined =>
  mix?.group ?? keys.find((key): key is GroupKey => !isBinKey(key));

function targetOf(reader: Reader, request: Request, filters: CheckedSelection[]): Target | undefined {
  const { keys, reduction, mix } = request;
  const { manifest, find } = reader;
  const group = groupIn(request);
  const [x, y] = [manifest.x, manifest.y].map((axis) => {
    const index = keys.findIndex((key) => isBinKey(key) && find(key.column).name === axis.column);
    const key = keys[index];
    if (index < 0 || !isBinKey(key) || !key.axis) return undefined;
    const stride = cellsOf(keys.slice(index + 1)) * (mix?.colors.length ?? 1);
    return new GridAxis(axis, { ...key, axis: key.axis }, stride);
  });
  if (!x || !y || keys.length !== (group && !mix ? 3 : 2)) return undefined;
  if (mix && cellsOf(keys) * mix.colors.length >= 2 ** 30) return undefined;

  // Filters on one column, such as a legend's, only leave out some entries of a `by` of that column.
  const filtered = [...new Set(filters.flatMap(columnsOfSelection).map((name) => find(name).name))];
  const by: Group | undefined = group?.by ?? (filtered.length > 0 ? { column: filtered[0] } : undefined);
  const goesByLabels =
    by && !by.bins && !by.modulo && filtered.every((name) => name === find(by.column).name);
  if (filters.flatMap(flattenSelection).some(({ rows }) => rows)) return undefined;
  if (filters.length > 0 && !goesByLabels) return undefined;
  const wanted = aggregateOf(reduction, by, find);
  const aggregate = manifest.aggregates.findIndex((stored) => serves(stored, wanted));
  return aggregate < 0 ? undefined : { aggregate, x, y };
}

export async function routeOf(
  reader: Reader,
  request: Request,
  { filters, signal }: Pick<Task, 'filters' | 'signal'>,
): Promise<Route> {
  const target = targetOf(reader, request, filters);
  return { ...(await reader.cover([...withinKeys(request.keys), ...filters], target, signal)), target };
}

const entriesItem = (block: Block, aggregate: Aggregate): Item<Entries> => ({
  blocks: [block],
  async decode(bytes) {
    const value = decodeEntries(await expand(bytes), aggregate);
    return { value, size: Object.values(value).reduce((sum, { byteLength }) => sum + byteLength, 1024) };
  },
});

/** For each of a stored `by`'s labels: its layer in the result, or -1 if the filters leave it out. */
async function layersOfLabels(reader: Reader, by: Group, request: Request, task: Task): Promise<number[]> {
  const labels = (await reader.labels(by, task.signal)) ?? [];
  const group = groupIn(request);
  const layers = labels.map(group ? labelFinder(group) : () => 0);
  if (task.filters.length === 0) return layers;
  const column = new CodedColumn(reader.find(by.column).type, labels, [...labels.keys()]);
  const kept = await reader.select(tableOf([[by.column, column]]), task);
  return layers.map((layer, i) => (kept?.has(i) ? layer : -1));
}

async function foldTiles(
  reader: Reader,
  state: AnyState,
  question: Question,
  { tiles, target }: Route,
  task: Task,
): Promise<void> {
  if (!target) return;
  const aggregate = reader.manifest.aggregates[target.aggregate];
  const keepsValueAside = aggregate.state === 'first' || aggregate.state === 'last';
  for (let from = 0; from < tiles.length; from += TILES_AT_ONCE) {
    const batch = tiles.slice(from, from + TILES_AT_ONCE);
    const [all, layers] = await Promise.all([
      reader.store.read(
        batch.map(({ block }) => entriesItem(block, aggregate)),
        task.signal,
      ),
      aggregate.by && layersOfLabels(reader, aggregate.by, question, task),
    ]);
    const foldAll = function* (): Generator<void> {
      for (const [tile, entries] of all.entries()) {
        const cells = cellsOfEntries(entries, batch[tile], target);
        for (let i = 0; layers && i < cells.length; i++) {
          const layer = layers[entries.group[i]];
          cells[i] = layer >= 0 && cells[i] >= 0 ? cells[i] + layer : -1;
        }
        const value = keepsValueAside ? entries.lookup : entries.value;
        const lookup = question.locates ? entries.position : entries.lookup;
        yield addEntries(state, { ...entries, value, lookup }, cells, question.mix?.colors.length);
      }
    };
    await paced(foldAll(), task.signal);
  }
}

async function foldRows(
  reader: Reader,
  state: AnyState,
  question: Question,
  { spans, rows }: Route,
  task: Task,
): Promise<void> {
  const { keys, reduction, mix, locates } = question;
  const { op, signal } = task;
  const { rowColumn } = reader.manifest;
  const selects = measureOf(reduction).kind === 'select';
  const names = [
    ...[...keys, ...(mix ? [mix.group] : [])].map((key) => (isBinKey(key) ? key.column : key.by.column)),
    ...columnsOfReduction(reduction),
    ...(selects ? [rowColumn] : []),
    ...(locates ? [POSITION] : []),
  ];
  let loaded = 0;
  for await (const { table, kept } of reader.scan(spans, names, task)) {
    const columns = {
      ...planReduction({ table }, reduction, op),
      ...(locates && { lookup: table.numbers(POSITION, op) }),
      layerOf: mix && layersOf(table, mix.group, op),
      firstRow: 0,
      rowNumbers: selects ? table.numbers(rowColumn, op).values : undefined,
    };
    const foldAll = function* (): Generator<void> {
      for (const samples of pointSamples(table, keys, kept, op)) yield state.fold(samples, columns);
    };
    await paced(foldAll(), signal);
    loaded += table.length;
    if (loaded < rows) task.onProgress?.({ phase: 'compute', loaded, total: rows });
  }
}

export async function fold(reader: Reader, question: Question, route: Route, task: Task): Promise<AnyState> {
  const { keys, reduction, mix, locates } = question;
  const measure = measureOf(reduction);
  const own = locates && measure.kind === 'select' ? { ...measure, gives: 'lookup' as const } : measure;
  const cells = cellsOf(keys);
  const state = mix ? new MixState(cells, mix.colors) : createState(own, cells, hasWideCounts(keys));
  await Promise.all([foldTiles, foldRows].map((part) => part(reader, state, question, route, task)));
  return state;
}
