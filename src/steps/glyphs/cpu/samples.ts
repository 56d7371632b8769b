// The seam between glyphs and reductions. A glyph emits samples into a batch, and a reduction folds the batch in a
// loop of its own. So each loop meets one kind of work, which is what lets a JavaScript engine make it fast.
import type { Floats } from '../../../core/table/numbers.js';
import type { Screen } from './screen.js';
import type { Folder } from '../../reductions/cpu/reduction.js';

/** As many samples as a block has points, and few enough to stay in the processor's cache. */
export const BATCH = 4096;
/** Shorter spans are quicker pixel by pixel. */
const TALL = 4;

/** Some primitives' columns, from number `start` on. Those before place `first` belong to the chunk before. */
export interface Chunk {
  start: number;
  first: number;
  length: number;
  x: Floats;
  y: Floats;
  values?: Floats;
  corners?: Floats;
  codes?: Floats;
  rows?: Uint32Array;
}

export interface Drawer {
  /** Draws the primitives from place `from` up to `to` in a chunk. Calls come in the order of the primitives. */
  draw(chunk: Chunk, from: number, to: number): void;
  end?(): void;
}

const NO_CHUNK: Chunk = { start: 0, first: 0, length: 0, x: new Float32Array(), y: new Float32Array() };

const NO_FOLDER: Folder = {
  needsRows: false,
  fold() {},
  end() {
    throw new Error('The samples have been closed.');
  },
};

/** Neighbouring points mostly share their category, so the first one's is counted in a register. */
function countCodes(
  counts: Uint32Array,
  cell: number,
  last: number,
  codes: Floats,
  from: number,
  to: number,
): void {
  const usual = codes[from];
  let others = 0;
  for (let i = from; i < to; i++) {
    const code = codes[i];
    if (code === usual) continue;
    counts[cell + (code >= 0 ? code | 0 : last)]++;
    others++;
  }
  if (usual >= 0) counts[cell + (usual | 0)] += to - from - others;
}

function addLayers(cells: Int32Array, layers: number, codes: Floats, from: number, to: number): void {
  for (let i = from; i < to; i++)
    cells[i - from] = Math.imul(cells[i - from], layers) + (codes[i] >= 0 ? codes[i] | 0 : layers - 1);
}

export class Samples {
  /** The batch. A cell is one layer of one pixel. */
  readonly cells = new Int32Array(BATCH);
  readonly rows = new Int32Array(BATCH);
  readonly values = new Float64Array(BATCH);
  length = 0;
  /** For `list` and `foldListed`: places in the chunk. */
  readonly places = new Int32Array(BATCH);

  /** What `emit` gives. A glyph may replace the value, to interpolate it or to weigh it by coverage. */
  row = 0;
  layer = 0;
  value = NaN;

  /** Set if every sample only adds 1 to its pixel, which a glyph may then do by itself. */
  counts: Uint32Array | undefined = undefined;
  folder: Folder;
  readonly #layers: number;
  #mask: Int32Array | undefined;
  #chunk = NO_CHUNK;

  constructor(folder: Folder, layers: number, mask?: Int32Array) {
    this.folder = folder;
    this.#layers = layers;
    this.#mask = mask;
  }

  open(chunk: Chunk): void {
    this.#chunk = chunk;
    this.counts = this.#mask || chunk.values || chunk.corners || chunk.codes ? undefined : this.folder.counts;
  }

  /** Releases the columns and the state, which `Memory.keepAlive` would otherwise keep through the glyph. */
  close(): void {
    this.#chunk = NO_CHUNK;
    this.folder = NO_FOLDER;
    this.counts = undefined;
    this.#mask = undefined;
  }

  /** Makes a primitive's sample the one to emit. Returns false if it has none. */
  take(place: number): boolean {
    const { start, rows, values, codes } = this.#chunk;
    const row = rows === undefined ? start + place : rows[place] | 0;
    this.row = row;
    if (this.#mask !== undefined && ((this.#mask[row >> 5] >> row) & 1) === 0) return false;
    if (codes !== undefined) this.layer = codes[place] >= 0 ? codes[place] | 0 : this.#layers - 1;
    if (values === undefined) return true;
    this.value = values[place];
    return values[place] === values[place];
  }

  /** Like `take`, for the segment from a vertex to the next. A mask must keep both of its ends. */
  takeSegment(place: number): boolean {
    const mask = this.#mask;
    if (mask !== undefined) {
      const { start, rows } = this.#chunk;
      const next = rows === undefined ? start + place + 1 : rows[place + 1] | 0;
      if (((mask[next >> 5] >> next) & 1) === 0) return false;
    }
    return this.take(place);
  }

  emit(pixel: number): void {
    const next = this.length;
    this.cells[next] = pixel * this.#layers + this.layer;
    this.rows[next] = this.row;
    this.values[next] = this.value;
    this.length = next + 1;
    if (this.length === BATCH) this.flush();
  }

  /** For a sample that only adds to an earlier one, and so must not count again in a mean. */
  emitSupplement(pixel: number): void {
    this.folder.discount?.(pixel * this.#layers + this.layer);
    this.emit(pixel);
  }

  /** Emits to the rows from `low` to `high` of a column: at once, if the reduction can take a span. */
  emitColumn(screen: Screen, column: number, low: number, high: number): void {
    if (high - low >= TALL && this.folder.changes) {
      const perRow = screen.x.bins * this.#layers;
      const cell = screen.pixelAt(column, screen.y.reversed ? high : low) * this.#layers + this.layer;
      const changes = this.folder.changes(perRow);
      changes[cell]++;
      changes[cell + (high - low + 1) * perRow]--;
    } else {
      for (let row = low; row <= high; row++) this.emit(screen.pixelAt(column, row));
    }
  }

  /** Emits to the columns from `first` to `last` of a row. */
  emitRow(screen: Screen, row: number, first: number, last: number): void {
    const { counts } = this;
    const start = screen.pixelAt(screen.x.reversed ? last : first, row);
    const end = start + last - first;
    if (counts !== undefined) for (let pixel = start; pixel <= end; pixel++) counts[pixel]++;
    else for (let pixel = start; pixel <= end; pixel++) this.emit(pixel);
  }

  flush(): void {
    this.folder.fold(this, this.length);
    this.length = 0;
  }

  /** Folds the primitives at the places from `from` to `to`, at most a batch of them, which all reach one pixel. */
  foldRun(pixel: number, from: number, to: number): void {
    const { folder } = this;
    const chunk = this.#chunk;
    const { codes, values } = chunk;
    if (this.#mask === undefined) {
      if (codes === undefined && folder.foldRun) return folder.foldRun(pixel, chunk, from, to);
      if (codes !== undefined && values === undefined && folder.counts)
        return countCodes(folder.counts, pixel * this.#layers, this.#layers - 1, codes, from, to);
    }
    const count = this.list(from, to);
    this.cells.fill(pixel, 0, count);
    this.foldListed(count);
  }

  /** Whether `foldEach` may be called. */
  get foldsEach(): boolean {
    const { folder } = this;
    const onlyCounts = folder.counts !== undefined && this.#chunk.values === undefined;
    return this.#mask === undefined && (onlyCounts || folder.foldEach !== undefined);
  }

  /** Folds the primitives at the places from `from` to `to`, whose pixels the glyph has put in `cells`. */
  foldEach(from: number, to: number): void {
    const { cells, folder } = this;
    const { codes } = this.#chunk;
    if (codes !== undefined) addLayers(cells, this.#layers, codes, from, to);
    if (folder.foldEach) folder.foldEach(cells, this.#chunk, from, to);
    else folder.fold(this, to - from);
  }

  /** For glyphs of one sample a primitive. Fills `places` with those that the mask keeps, and returns how many. */
  list(from: number, to: number): number {
    const { places } = this;
    const { start, rows } = this.#chunk;
    const mask = this.#mask;
    let count = 0;
    if (mask === undefined) {
      for (let place = from; place < to; place++) places[count++] = place;
    } else if (rows !== undefined) {
      for (let place = from; place < to; place++) {
        places[count] = place;
        count += (mask[rows[place] >> 5] >> rows[place]) & 1;
      }
    } else {
      for (let row = start + from; row < start + to; row = (row | 31) + 1) {
        let bits = (mask[row >> 5] >>> row) & (-1 >>> (32 - Math.min(start + to - row, 32)));
        for (; bits !== 0; bits &= bits - 1) places[count++] = row - start + 31 - Math.clz32(bits & -bits);
      }
    }
    return count;
  }

  /** For glyphs that have listed places, cells and values without asking the mask. Returns how many it keeps. */
  keepListed(count: number): number {
    const { places, cells, values } = this;
    const { start, rows } = this.#chunk;
    const mask = this.#mask;
    if (mask === undefined) return count;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const row = rows === undefined ? start + places[i] : rows[places[i]];
      places[kept] = places[i];
      cells[kept] = cells[i];
      values[kept] = values[i];
      kept += (mask[row >> 5] >> row) & 1;
    }
    return kept;
  }

  /** Folds the samples of the first `count` of `places`, whose pixels the glyph has put in `cells`. */
  foldListed(count: number): void {
    const { places, cells, rows } = this;
    const { start, values, codes, rows: sourceRows } = this.#chunk;
    if (values !== undefined) count = this.#fetchValues(values, count);
    if (codes !== undefined) {
      const layers = this.#layers;
      for (let i = 0; i < count; i++) {
        const code = codes[places[i]];
        cells[i] = cells[i] * layers + (code >= 0 ? code | 0 : layers - 1);
      }
    }
    if (this.folder.needsRows) {
      if (sourceRows === undefined) for (let i = 0; i < count; i++) rows[i] = start + places[i];
      else for (let i = 0; i < count; i++) rows[i] = sourceRows[places[i]];
    }
    this.folder.fold(this, count);
  }

  /** Leaves out the samples whose value is missing. */
  #fetchValues(column: Floats, count: number): number {
    const { places, cells, values } = this;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const value = column[places[i]];
      if (value !== value) continue;
      values[kept] = value;
      if (kept !== i) {
        places[kept] = places[i];
        cells[kept] = cells[i];
      }
      kept++;
    }
    return kept;
  }
}
