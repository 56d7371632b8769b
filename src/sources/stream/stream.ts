import type { Meaning } from '../../core/table/column.js';
import { glyphDefinitionOf } from '../../steps/glyphs/plan-glyph.js';
import { groupRows } from '../../steps/reductions/grouping.js';
import { depthOf } from '../../steps/reductions/measure.js';
import { planReduction } from '../../steps/reductions/plan.js';
import { columnsOfReduction, measureOf } from '../../steps/reductions/properties.js';
import { MixState } from '../../steps/reductions/states/mix.js';
import { createState } from '../../steps/reductions/states/index.js';
import { ArrayColumn } from '../../core/table/array-column.js';
import { MAX_CATEGORIES, sortLabels, type Category } from '../../core/table/categories.js';
import { tableOf } from '../../core/table/computed.js';
import { pixelOf } from '../../core/view.js';
import { paced } from '../../core/pace.js';
import type { StreamFile } from '../../io/ranges.js';
import type { Table } from '../../core/table/table.js';
import type { Selector } from '../../steps/reductions/reductions.js';
import { columnsOfSelection } from '../../core/selection.js';
import type { Grid } from '../../core/values.js';
import {
  cellsOf,
  hasWideCounts,
  isBinKey,
  sizeOfKey,
  withinKeys,
  type GroupKey,
  type Key,
  type Request,
} from '../keys.js';
import { RowSource, type Bounds, type Drawing, type FoundRow, type Task } from '../source.js';
import { Files, type RowGroup, type RowGroupInfo } from './files.js';
import { columnsOfGlyph, mergeDrawn, runsDownColumns } from './glyphs.js';
import { Joiner } from './joiner.js';
import { layersOf, pointSamples } from './points.js';
import { selectionOfRows, mayHold } from './pruning.js';

/** Parquet and Arrow files, read a row group or a batch at a time. */
export class StreamedFiles extends RowSource {
  readonly files: Files;
  /** What hover last needed: the rows that a view's pixels pick, and the whole of one part. */
  #picked?: { key: string; rows: Promise<Grid['data'][]> };
  #part?: RowGroup;

  static async open(given: StreamFile[], signal?: AbortSignal): Promise<StreamedFiles> {
    const files = new Files(given);
    return new StreamedFiles(files, await files.columns(signal));
  }

  constructor(files: Files, columns: RowSource['columns']) {
    super(columns);
    this.files = files;
  }

  override meaningOf(name: string): Meaning {
    return this.files.meaningOf(name);
  }

  async reduce(requests: Request[], task: Task, drawing?: Drawing): Promise<Grid['data'][]> {
    const { op, filters, signal } = task;
    const [{ keys: firstKeys, reduction: first }] = requests;
    if (
      requests.length === 1 &&
      firstKeys.length + filters.length === 0 &&
      first.type === 'count' &&
      !first.column
    )
      return [Float64Array.of(await this.files.rowCount(signal))];
    const joiner = drawing && runsDownColumns(drawing.step, this.table) ? new Joiner() : undefined;
    const states = requests.map(({ keys, reduction, mix }) =>
      mix
        ? new MixState(cellsOf(keys), mix.colors)
        : createState(measureOf(reduction), cellsOf(keys), hasWideCounts(keys)),
    );
    const allKeys = [...new Set(requests.map(({ keys }) => keys))];
    const names = [
      ...(drawing ? columnsOfGlyph(drawing.step, this.table) : []),
      ...allKeys.flat().flatMap((key) => (isBinKey(key) ? (drawing ? [] : key.column) : key.by.column)),
      ...requests.flatMap(({ reduction }) => columnsOfReduction(reduction)),
      ...requests.flatMap(({ mix }) => mix?.group.by.column ?? []),
    ];
    const meets = (place: RowGroupInfo, keys: Key[]): boolean =>
      withinKeys(keys).every((range) => mayHold(place, range));
    const isInView = (place: RowGroupInfo): boolean =>
      drawing ? mayReach(place, drawing) : allKeys.some((keys) => meets(place, keys));

    for await (const part of this.#parts(
      names,
      task,
      (place) => Boolean(joiner) || isInView(place),
      !joiner,
    )) {
      const joined = await joiner?.join(part, task);
      const { table } = joined ?? part;
      const own =
        joined?.filters ?? filters.map((filter) => selectionOfRows(filter, part.start, part.length));
      const columns = requests.map(({ reduction, mix }) => ({
        ...planReduction({ table }, reduction, op),
        layerOf: mix && layersOf(table, mix.group, op),
        firstRow: part.start,
        rowNumbers: joined?.rowNumbers,
      }));
      try {
        if (drawing) {
          for (const [i, request] of requests.entries())
            await mergeDrawn(states[i], request, table, columns[i], drawing, { ...task, filters: own });
          continue;
        }
        const selected = own.length > 0 ? await task.select(part.table, own) : undefined;
        const foldAll = function* (): Generator<void> {
          for (const keys of allKeys.filter((each) => meets(part, each))) {
            for (const samples of pointSamples(part.table, keys, selected, op))
              yield requests.forEach(
                (request, i) => request.keys === keys && states[i].fold(samples, columns[i]),
              );
          }
        };
        await paced(foldAll(), signal);
      } finally {
        if (drawing || own.length > 0) await task.release(table);
      }
    }
    return states.map((state) => state.finish());
  }

  async fetch(limit: number, task: Task): Promise<Table> {
    const names = this.columns.map(({ name }) => name);
    const values = names.map((): unknown[] => []);
    for await (const found of this.#parts([], task, () => true)) {
      const rows = (
        await task.select(
          found.table,
          task.filters.map((each) => selectionOfRows(each, found.start, found.length)),
        )
      ).slice();
      await task.release(found.table);
      // The other columns are read only where there are rows to take.
      const { table } = rows.length > 0 ? await this.files.readAll(found, task.signal) : found;
      for (const [i, name] of rows.length > 0 ? names.entries() : []) {
        const column = table.resolve(name) === undefined ? undefined : table.column(name, task.op);
        for (const row of rows.subarray(0, limit - values[i].length))
          values[i].push(column ? column.at(row) : null);
      }
      if (values[0].length >= limit) break;
    }
    return tableOf(names.map((name, i) => [name, new ArrayColumn(values[i], this.columns[i].type)]));
  }

  async pick(
    keys: Key[],
    cell: number[],
    selector: Selector,
    task: Task,
    drawing?: Drawing,
  ): Promise<FoundRow | undefined> {
    const axes = keys.map((key) => [sizeOfKey(key), isBinKey(key) && key.axis?.binning.scale]);
    const key = JSON.stringify([withinKeys(keys), axes, selector, task.filters, drawing]);
    const reduction = { type: 'where', selector } as const;
    if (this.#picked?.key !== key)
      this.#picked = { key, rows: this.reduce([{ keys, reduction }], task, drawing) };
    const [rows] = await this.#picked.rows.catch((error) =>
      Promise.reject(((this.#picked = undefined), error)),
    );
    const index =
      rows[cell.reduce((at, place, i) => at * sizeOfKey(keys[i]) + place, 0) * depthOf(measureOf(reduction))];
    return index >= 0 ? this.#rowAt(index, task) : undefined;
  }

  override async nearerEnd(
    start: FoundRow,
    pixel: { column: number; row: number },
    task: Task,
    { step, view }: Drawing,
  ): Promise<FoundRow> {
    if (!runsDownColumns(step, this.table)) return start;
    const end = await this.#nextRow(start.index, task);
    const definition = glyphDefinitionOf(step);
    const [corner] = definition.corners(step);
    const distanceOf = ({ row }: FoundRow): number => {
      const [xs, ys] = [corner.x, corner.y].map((names) =>
        [names].flat().map((name) => Number(row[this.table.resolve(String(name)) ?? ''] ?? NaN)),
      );
      const places = xs.flatMap((x) => ys.map((y) => pixelOf(view, [x, y])));
      // An area fills whole columns, so only x tells its ends apart.
      return Math.min(
        ...places.map(([x, y]) =>
          Math.hypot(x - pixel.column - 0.5, definition.base ? 0 : y - pixel.row - 0.5),
        ),
      );
    };
    return end && distanceOf(end) < distanceOf(start) ? end : start;
  }

  /** The row that a line goes on to. */
  async #nextRow(index: number, task: Task): Promise<FoundRow | undefined> {
    const filters = task.filters.filter(({ breaksLines }) => !breaksLines);
    if (filters.length === 0) return this.#rowAt(index + 1, task);
    const isLater = ({ start, length }: RowGroupInfo): boolean => start + length > index + 1;
    for await (const { table, start, length } of this.#parts([], { ...task, filters }, isLater)) {
      const kept = await task.select(
        table,
        filters.map((filter) => selectionOfRows(filter, start, length)),
      );
      await task.release(table);
      const next = kept.slice().find((row) => start + row > index);
      if (next !== undefined) return this.#rowAt(start + next, task);
    }
    return undefined;
  }

  async #rowAt(index: number, task: Task): Promise<FoundRow | undefined> {
    const holds = ({ start, length }: RowGroupInfo): boolean => index >= start && index < start + length;
    let part = this.#part && holds(this.#part) ? this.#part : undefined;
    for await (const place of part ? [] : this.files.places({ signal: task.signal }))
      if (holds(place)) part = await this.files.readAll(place, task.signal);
    this.#part = part;
    return part && { index, row: part.table.row(index - part.start) };
  }

  async identify(signal?: AbortSignal): Promise<string> {
    const ranges: unknown[] = [];
    for await (const place of this.files.places({ signal })) ranges.push(this.table.names.map(place.rangeOf));
    return JSON.stringify([this.columns, await this.files.sizes(signal), ranges]);
  }

  protected async readLabels(by: GroupKey['by'], signal: AbortSignal): Promise<Category[]> {
    const labels = new Set<Category>();
    for await (const { table } of this.files.parts([by.column], () => true, { signal })) {
      for (const label of groupRows(table, by, 'by').labels) labels.add(label);
      if (labels.size > MAX_CATEGORIES + 1) break;
    }
    if (!this.files.kindOf(by.column).isOrdered) return sortLabels(labels);
    return labels.delete(null) ? [...labels, null] : [...labels];
  }

  /** Only the parts whose statistics leave the answer open are read. */
  protected async readBounds(name: string, positive: boolean, signal: AbortSignal): Promise<Bounds> {
    let [min, max, minPositive, isPositiveKnown] = [Infinity, -Infinity, Infinity, true];
    const widen = (low: number, high: number, least: number): void => {
      [min, max, minPositive] = [Math.min(min, low), Math.max(max, high), Math.min(minPositive, least)];
    };
    const mustRead = (place: RowGroupInfo): boolean => {
      const [low, high] = place.rangeOf(name) ?? [-Infinity, Infinity];
      const straddles = low <= 0 && high > 0;
      if (low === -Infinity || high === Infinity || (straddles && positive)) return true;
      isPositiveKnown &&= !straddles;
      widen(low, high, low > 0 ? low : Infinity);
      return false;
    };
    for await (const { table } of this.files.parts([name], mustRead, { signal })) {
      const { extent } = table.numbers(name, 'view');
      widen(extent.min, extent.max, extent.minPositive);
    }
    return { min, max, integers: this.files.kindOf(name).integers, ...(isPositiveKnown && { minPositive }) };
  }

  #parts(
    names: string[],
    task: Task,
    isWanted: (place: RowGroupInfo) => boolean,
    prunes = true,
  ): AsyncGenerator<RowGroup> {
    const all = [...names, ...task.filters.flatMap(columnsOfSelection)];
    const maySelect = (place: RowGroupInfo): boolean =>
      task.filters.every((filter) => mayHold(place, filter));
    return this.files.parts(all, (place) => isWanted(place) && (!prunes || maySelect(place)), task);
  }
}

/** Whether the shapes of a part's rows may reach into a view, as far as plain coordinates tell. */
function mayReach(place: RowGroupInfo, { step, view }: Drawing): boolean {
  const definition = glyphDefinitionOf(step);
  const corners = definition.joinsRows ? [] : definition.corners(step);
  return (['x', 'y'] as const).every((axis) => {
    const names = corners.map((corner) => corner[axis]).filter((name) => typeof name === 'string');
    // A shape that starts from a base may cross the view although its own y lies outside.
    if (names.length === 0 || (axis === 'y' && definition.base)) return true;
    if (axis === 'x' && view.wrap) return true;
    const ends = names.flatMap((name) => place.rangeOf(name) ?? [-Infinity, Infinity]);
    const range = view[`${axis}Range`];
    return Math.max(...ends) >= Math.min(...range) && Math.min(...ends) <= Math.max(...range);
  });
}
