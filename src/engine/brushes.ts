// What an engine has prepared for brushes, and when it answers from that. steps/table/brush has the method.
import { throwIfAborted } from '../core/errors.js';
import type { CheckedSelection } from '../core/selection.js';
import type { Numbers } from '../core/table/numbers.js';
import type { Table } from '../core/table/table.js';
import type { RunOptions } from '../core/task.js';
import { remember } from '../core/util.js';
import { isSoftware } from '../gpu/adapter-kind.js';
import { reductionFor } from '../steps/reductions/cpu/index.js';
import { BYTES_PER_ROW, sortIntoBlocks, type Blocks } from '../steps/table/brush/blocks.js';
import { allOf, columnsOf, conjunctsOf, type Conjunct } from '../steps/table/brush/clauses.js';
import { Coverage, hasExtremePolygon } from '../steps/table/brush/coverage.js';
import { RowFolder, type Subject } from '../steps/table/brush/row-folder.js';
import { RunningAggregate, type Move } from '../steps/table/brush/running-aggregate.js';
import { scanRows } from '../steps/table/brush/scan.js';
import type { BrushStats } from './brushing.js';
import { ownerOf } from './flow.js';
import { PageQueue } from './page-queue.js';

/** For each table: the blocks of two brushes, and this much for their views. */
const budgetFor = (rows: number): number => 2 * BYTES_PER_ROW * rows + 256 * 2 ** 20;
/** For each brush. */
const MAX_VIEWS = 64;
/** A larger state could not be copied without holding up the page. */
const MAX_STATE_BYTES = 32 * 2 ** 20;
/** So few rows are read sooner than any backend answers. */
const FEW_ROWS = 2 ** 17;
/** Up to here, one pass on the page for all views ends sooner than the workers' passes for each. */
const MAX_SCANNED = 2 ** 25;

const SLICE_MS = { short: 3, long: 12 };

/** One aggregate, beside one state of the other plots' parts of the selection. */
interface View {
  aggregate: RunningAggregate;
  /** Where the brush was when it was first asked for. Until that changes, it may be just one frame of a zoom. */
  firstPosition: string;
  isPrepared?: boolean;
  /** Set while its state is being brought up to date in the background. */
  isBusy?: boolean;
}

interface Brush {
  owner: object;
  columns: Numbers[];
  controller: AbortController;
  blocks?: Blocks;
  /** The least recently used first. */
  views: Map<string, View>;
  /** In place of `latest`, until there are blocks. */
  scanned?: { position: string; rows: Uint32Array[] };
  latest?: { position: string; coverage: Coverage };
}

const keyOf = (conjuncts: Conjunct[]): string => `${conjuncts.map(({ key }) => key).sort()}`;

const isMovedBy = ({ columns }: Brush, { clause }: Conjunct): boolean =>
  columnsOf(clause).every((column) => column && columns.includes(column));

function bytesOf({ columns, views }: Brush): number {
  let bytes = BYTES_PER_ROW * columns[0].length;
  for (const { aggregate, isPrepared } of views.values())
    bytes += aggregate.folder.stateBytes + ((isPrepared && aggregate.table?.bytes) || 0);
  return bytes;
}

export class Brushes {
  /** What a frame is waiting for. */
  readonly foreground = new PageQueue(() => SLICE_MS.long);
  /** A frame may wait for several of these slices, so they are short, unless it is slow for want of this work. */
  readonly #background = new PageQueue(() => (this.foreground.isBehind ? SLICE_MS.long : SLICE_MS.short));
  /** Apart from the rest of the background, since the backend must scan for as long as this waits. */
  readonly #catchingUp = new PageQueue(() => SLICE_MS.short);
  /** The most recently prepared first. */
  readonly #byOwner = new WeakMap<object, Brush[]>();
  readonly #all = new Set<WeakRef<Brush>>();
  readonly #totals = { answers: 0, rowsRead: 0, lookups: 0 };
  readonly #device: () => GPUDevice | undefined;

  constructor(device: () => GPUDevice | undefined) {
    this.#device = device;
  }

  /** Readies a table for selections by the same one or two columns as this one. Resolves when nothing is left to prepare. */
  async prepare(table: Table, selection: CheckedSelection): Promise<void> {
    const read = [...new Set(columnsOf(allOf(conjunctsOf(table, selection))))];
    const columns = read.filter((column) => column !== undefined);
    if (columns.length === read.length && [1, 2].includes(columns.length)) this.#putFirst(table, columns);
    await Promise.all([this.#background.idle(), this.#catchingUp.idle()]);
  }

  /** Whether any selection of this table could be answered. */
  has(table: Table): boolean {
    return !table.source && Boolean(this.#byOwner.get(ownerOf(table))?.length);
  }

  /**
   * The state of the rows that some filters keep, or undefined if the backend should scan for it. `key` tells the
   * subject from all others. A selection of nothing is how a view asks to be prepared before the brush moves.
   */
  async stateOf(
    table: Table,
    filters: CheckedSelection[],
    key: string,
    subject: Subject,
    { signal }: RunOptions = {},
  ): Promise<ArrayBuffer | undefined> {
    if (filters.some(hasExtremePolygon) || reductionFor(subject.order).stateBytes > MAX_STATE_BYTES)
      return undefined;
    const conjuncts = filters.flatMap((filter) => conjunctsOf(table, filter));
    const brushes = this.#byOwner.get(ownerOf(table)) ?? [];
    const brush = brushes.find((each) => conjuncts.some((conjunct) => isMovedBy(each, conjunct)));
    if (!brush) return undefined;
    const { blocks, views } = brush;
    const moving = conjuncts.filter((conjunct) => isMovedBy(brush, conjunct));
    const still = conjuncts.filter((conjunct) => !moving.includes(conjunct));
    if (!blocks) {
      if (this.#hasHardware || table.length > MAX_SCANNED) return undefined;
      return this.foreground.run(this.#scan(brush, moving, new RowFolder(subject, allOf(still))), signal);
    }

    const position = keyOf(moving);
    if (brush.latest?.position !== position)
      brush.latest = { position, coverage: new Coverage(blocks, allOf(moving)) };
    const { coverage } = brush.latest;
    const viewKey = JSON.stringify([table.key, key, keyOf(still)]);
    const view = views.get(viewKey) ?? {
      aggregate: new RunningAggregate(blocks, new RowFolder(subject, allOf(still))),
      firstPosition: position,
    };
    views.delete(viewKey);
    views.set(viewKey, view);

    const isEmpty = coverage.whole.length + coverage.edge.length === 0;
    if (!view.isPrepared && (isEmpty || position !== view.firstPosition)) {
      view.isPrepared = true;
      const { table: cumulative } = view.aggregate;
      const isWanted = (): boolean => views.get(viewKey) === view;
      if (cumulative) void optionally(this.#background, brush, onlyWhile(isWanted, cumulative.build()));
    }
    this.#trim(brushes);
    return this.foreground.run(this.#move(brush, view, coverage, signal));
  }

  /** Forgets what was prepared of these columns, or of all. */
  drop(columns?: object[]): void {
    for (const brush of this.#live())
      if (!columns || [brush.owner, ...brush.columns].some((each) => columns.includes(each)))
        this.#remove(brush);
  }

  stats(): BrushStats {
    return { bytes: this.#live().reduce((sum, brush) => sum + bytesOf(brush), 0), ...this.#totals };
  }

  #putFirst(table: Table, columns: Numbers[]): void {
    const owner = ownerOf(table);
    const brushes = remember(this.#byOwner, owner, (): Brush[] => []);
    let brush = brushes.find(
      (each) =>
        each.columns.length === columns.length && columns.every((column) => each.columns.includes(column)),
    );
    // A pointer that only passes over a plot must not hold up the one where it stops.
    for (const other of brushes.filter((each) => each !== brush && !each.blocks)) this.#remove(other);
    if (brush) {
      brushes.splice(brushes.indexOf(brush), 1);
    } else {
      const added: Brush = (brush = { owner, columns, controller: new AbortController(), views: new Map() });
      this.#all.add(new WeakRef(added));
      void optionally(this.#background, added, sortIntoBlocks(columns)).then((blocks) =>
        Object.assign(added, { blocks, scanned: undefined }),
      );
    }
    brushes.unshift(brush);
    this.#trim(brushes);
  }

  *#scan(brush: Brush, moving: Conjunct[], folder: RowFolder): Generator<void, ArrayBuffer | undefined> {
    const position = keyOf(moving);
    const { length } = brush.columns[0];
    const rows =
      brush.scanned?.position === position ? brush.scanned.rows : yield* scanRows(allOf(moving), length);
    if (!brush.blocks) brush.scanned = { position, rows };
    const state = folder.open();
    for (const batch of rows) yield folder.fold(state.folder, batch);
    return this.#counted(folder, state.words.buffer, { rows: length, lookups: 0 });
  }

  *#move(
    brush: Brush,
    view: View,
    coverage: Coverage,
    signal?: AbortSignal,
  ): Generator<void, ArrayBuffer | undefined> {
    throwIfAborted(signal);
    const { aggregate } = view;
    if (view.isBusy || aggregate.folder.hasMetInfinity) return undefined;
    const move = aggregate.plan(coverage);
    if (move.rows > Math.max(FEW_ROWS, brush.columns[0].length * this.#shareWorthReading(view))) {
      // The backend answers for this jump, and the next move starts from here.
      if (view.isPrepared && aggregate.folder.canSubtract) {
        view.isBusy = true;
        void optionally(this.#catchingUp, brush, aggregate.move(move)).then(() => (view.isBusy = false));
      }
      return undefined;
    }
    return this.#counted(aggregate.folder, yield* aggregate.move(move), move);
  }

  #counted(
    folder: RowFolder,
    state: ArrayBuffer,
    cost: Pick<Move, 'rows' | 'lookups'>,
  ): ArrayBuffer | undefined {
    if (folder.hasMetInfinity) return undefined;
    this.#totals.answers++;
    this.#totals.rowsRead += cost.rows;
    this.#totals.lookups += cost.lookups;
    return state;
  }

  get #hasHardware(): boolean {
    const device = this.#device();
    return device !== undefined && !isSoftware(device.adapterInfo ?? {});
  }

  /** The share of the rows that the page can pick out in about the time that the backend takes to scan all. */
  #shareWorthReading({ isPrepared }: View): number {
    if (this.#hasHardware) return 1 / 64;
    return this.#device() && isPrepared ? 1 : 1 / 4;
  }

  /** Keeps a table within its budget. The oldest brushes go first, and then the oldest views of the newest. */
  #trim(brushes: Brush[]): void {
    const budget = budgetFor(brushes[0].columns[0].length);
    const isOver = (): boolean => brushes.reduce((sum, brush) => sum + bytesOf(brush), 0) > budget;
    while (brushes.length > 1 && isOver()) this.#remove(brushes[brushes.length - 1]);
    for (const { views } of brushes) {
      for (const key of views.keys()) {
        if (views.size <= MAX_VIEWS && !isOver()) break;
        views.delete(key);
      }
    }
  }

  #remove(brush: Brush): void {
    const brushes = this.#byOwner.get(brush.owner) ?? [];
    brushes.splice(brushes.indexOf(brush), 1);
    brush.controller.abort();
  }

  #live(): Brush[] {
    return [...this.#all].flatMap((reference) => {
      const brush = reference.deref();
      if (brush && !brush.controller.signal.aborted) return [brush];
      this.#all.delete(reference);
      return [];
    });
  }
}

function* onlyWhile(isWanted: () => boolean, work: Generator<void>): Generator<void> {
  while (isWanted() && !work.next().done) yield;
}

/** Without the work, results are the same. So it is no error if that is stopped, or finds no memory. */
function optionally<T>(queue: PageQueue, brush: Brush, work: Generator<unknown, T>): Promise<T | undefined> {
  return queue.run(work, brush.controller.signal).catch(() => undefined);
}
