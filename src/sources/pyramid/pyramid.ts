// A pyramid as a data source. Dense parts of a view come from its levels, and all else from its rows.
import { binningsOf } from '../../core/binning.js';
import { PixelfoldError, quote } from '../../core/errors.js';
import { snapView } from '../../core/lattice.js';
import { MAX_CATEGORIES, sortLabels, type Category } from '../../core/table/categories.js';
import type { Meaning } from '../../core/table/column.js';
import type { SourceFacts, Table } from '../../core/table/table.js';
import { isRecord } from '../../core/util.js';
import type { Grid } from '../../core/values.js';
import { automaticRange, checkView, inPixels, type FullView, type View } from '../../core/view.js';
import { checkGrouping, groupRows } from '../../steps/reductions/grouping.js';
import { checkColumns } from '../../steps/reductions/plan.js';
import type { Reduction, Selector } from '../../steps/reductions/reductions.js';
import { checkSelection } from '../../steps/table/filter/row-tests.js';
import { axisKey, isBinKey, type GroupKey, type Key, type Request } from '../keys.js';
import { RowSource, type Bounds, type Drawing, type FoundRow, type Task } from '../source.js';
import { plainParts } from './aggregates.js';
import { mostRowsFor, tooManyRows } from './budget.js';
import { fold, routeOf, type Question, type Route } from './fold.js';
import type { Reader } from './reader.js';
import type { PyramidStats } from './store.js';

/** About what the coordinates of a row take in a part. */
const ROW_BYTES = 8;

export class Pyramid extends RowSource {
  readonly reader: Reader;
  readonly length: number;
  readonly coordinates: { x: string; y: string };

  inView?: SourceFacts['inView'];
  readonly #isForPlots: boolean;

  constructor(reader: Reader, isForPlots = false) {
    const { columns, rows, x, y } = reader.manifest;
    super(columns.map(({ name, type }) => ({ name, type })));
    this.reader = reader;
    this.#isForPlots = isForPlots;
    this.length = rows;
    this.coordinates = { x: x.column, y: y.column };
  }

  /** A view with the pyramid's own scales and ranges wherever it has none. */
  viewOf(view: View): FullView {
    const { manifest } = this.reader;
    const isView = isRecord(view);
    const checked = checkView(
      isView
        ? { ...view, xScale: view.xScale ?? manifest.x.scale, yScale: view.yScale ?? manifest.y.scale }
        : view,
    );
    const [xRange, yRange] = (['x', 'y'] as const).map((axis) => {
      const bounds = this.#boundsOf(manifest[axis].column);
      return checked[`${axis}Range`] ?? automaticRange([bounds], checked[`${axis}Scale`]);
    });
    return inPixels({ ...checked, xRange, yRange });
  }

  snap(view: View): FullView {
    const { manifest } = this.reader;
    const full = this.viewOf(view);
    const isOnLattice = full.xScale === manifest.x.scale && full.yScale === manifest.y.scale;
    return isOnLattice ? snapView(manifest, full) : full;
  }

  override forPlots(): Pyramid {
    return this.#isForPlots ? this : new Pyramid(this.reader, true);
  }

  /** About what a view still lacks in the cache. Infinity if a plot may not read so much. */
  async bytesToFetch(
    view: FullView,
    agg: Reduction,
    task: Pick<Task, 'filters' | 'signal'>,
  ): Promise<number> {
    const { reader, coordinates } = this;
    const [across, up] = binningsOf(view);
    const axes = [axisKey(coordinates.y, up), axisKey(coordinates.x, across)];
    let bytes = 0;
    for (const filter of task.filters) checkSelection(this.table, filter);
    for (const { reduction, by } of plainParts([agg])) {
      checkColumns(this.table, reduction, 'points');
      if (by) checkGrouping(this.table, by, 'points');
      const route = await routeOf(
        reader,
        { keys: by ? [...axes, { by, labels: [] }] : axes, reduction },
        task,
      );
      if (route.rows > mostRowsFor(route)) return Infinity;
      for (const { block } of route.tiles) if (!reader.store.has([block])) bytes += block[2];
      if (!(await reader.rows.holds(route.spans, coordinates.x))) bytes += ROW_BYTES * route.rows;
    }
    return bytes;
  }

  stats(): PyramidStats {
    return { ...this.reader.store.stats };
  }

  override meaningOf(name: string): Meaning {
    return this.reader.find(name).meaning;
  }

  async reduce(requests: Request[], task: Task, drawing?: Drawing): Promise<Grid['data'][]> {
    if (drawing)
      throw new PixelfoldError(
        'invalid-step',
        `${task.op}: a pyramid draws only points with x and y. For other shapes, load some rows with filter().`,
      );
    const results: Grid['data'][] = [];
    for (const request of requests) results.push(await this.#answer(request, task));
    return results;
  }

  async #answer(question: Question, task: Task): Promise<Grid['data']> {
    const { keys, reduction } = question;
    const isTotal = reduction.type === 'count' && reduction.column === undefined;
    if (isTotal && keys.length + task.filters.length === 0) return Float64Array.of(this.length);
    const route = await routeOf(this.reader, question, task);
    this.#checkCost(route, task, question);
    return (await fold(this.reader, question, route, task)).finish();
  }

  #checkCost(route: Route, task: Pick<Task, 'op' | 'filters'>, request?: Request): void {
    if (this.#isForPlots && route.rows > mostRowsFor(route))
      throw tooManyRows(this.reader, route, task, request);
  }

  async fetch(limit: number, task: Task): Promise<Table> {
    const { reader } = this;
    const cover = await reader.cover(task.filters, undefined, task.signal);
    this.#checkCost(cover, task);
    const { table, numbers } = await reader.rowsAt(
      await reader.positionsIn(cover.spans, limit, task),
      task.signal,
    );
    if (this.length <= 2 ** 32) table.sourceRows = Uint32Array.from(numbers);
    return table;
  }

  async pick(keys: Key[], cell: number[], selector: Selector, task: Task): Promise<FoundRow | undefined> {
    const own = keys.map((key, i) =>
      isBinKey(key) && key.axis ? axisKey(key.column, key.axis.binning, key.axis.first + cell[i], 1) : key,
    );
    const [position] = await this.#answer(
      { keys: own, reduction: { type: 'where', selector }, locates: true },
      task,
    );
    if (!(position >= 0)) return undefined;
    const { table, numbers } = await this.reader.rowsAt([position], task.signal);
    return { index: numbers[0], row: table.row(0) };
  }

  async identify(): Promise<string> {
    const { id, tree, parts } = this.reader.manifest;
    return JSON.stringify([id, tree, parts]);
  }

  protected async readLabels(by: GroupKey['by'], signal: AbortSignal): Promise<Category[]> {
    const stored = await this.reader.labels(by, signal);
    if (stored) return stored;
    if (by.modulo && this.#boundsOf(by.column).integers)
      return [...Array(by.modulo).keys(), ...(this.reader.find(by.column).missing > 0 ? [null] : [])];
    if (this.#isForPlots && this.length > mostRowsFor({}))
      throw new PixelfoldError(
        'too-large',
        `by: the pyramid does not list the categories of ${quote(by.column)}. Build it with that by among its --agg.`,
      );
    const labels = new Set<Category>();
    for await (const table of this.reader.rows.read([[0, this.length]], [by.column], signal)) {
      for (const label of groupRows(table, by, 'by').labels) labels.add(label);
      if (labels.size > MAX_CATEGORIES + 1) break;
    }
    return sortLabels(labels);
  }

  protected async readBounds(name: string): Promise<Bounds> {
    return this.#boundsOf(name);
  }

  #boundsOf(name: string): Required<Bounds> {
    const none = { min: Infinity, max: -Infinity, minPositive: Infinity, integers: true };
    return { ...none, ...this.reader.find(name).bounds };
  }
}
