// The way back from a pixel to its rows.
import { loadPart } from '../core/on-demand.js';
import { Binning, binningsOf } from '../core/binning.js';
import type { Row } from '../core/table/table.js';
import { mapValues, remember } from '../core/util.js';
import { defaultSelector, picksRows } from '../steps/reductions/properties.js';
import { where, type Selector } from '../steps/reductions/reductions.js';
import type { Stored, StoredPixels } from '../core/stored.js';
import { fromFraction } from '../core/view.js';
import { originNode, pixelDefinitionOf, type Node, type Origin, type SourceOrigin } from './graph.js';
import { GridReader } from './grid-reader.js';
import type { Runner } from './runner.js';

/** A number; under `by`, one for each category present; under `summary`, one for each name. */
export type PixelValue = number | { [name: string]: PixelValue };

export interface Inspection {
  /** In data units: the centre of the pixel that was found, or on a line or an area the row's vertex. */
  x: number;
  y: number;
  /** Its place in the grid. */
  pixel: { column: number; row: number };
  value: PixelValue;
  /** The source row that the selector picks, and its index. */
  index: number;
  row: Row;
}

export interface InspectOptions {
  /** How many pixels beyond what is painted still count as a hit. */
  snap: number;
  selector?: Selector;
}

type GlyphOrigin = Extract<Origin, { glyph: unknown }>;

/** Inspects one origin of a picture. */
export class Inspector {
  readonly origin: Origin | SourceOrigin;
  readonly #runner: Runner;
  readonly #path: Node[];
  readonly #shown: GridReader;
  readonly #parts?: Record<string, GridReader>;
  readonly #selections = new Map<string, GridReader>();
  #reach?: Promise<number>;
  #asked?: { key: string; answer: Promise<Pick<Inspection, 'index' | 'row'> | undefined> };
  #counted?: { key: string; answer: Promise<PixelValue | undefined> };
  #queries = new AbortController();

  /** `path` leads from the origin to the image. `shown` names the grid of a summary that was shaded. */
  constructor(runner: Runner, path: Node[], value: Stored<unknown>, shown?: string) {
    this.origin = path[0].origin as Origin | SourceOrigin;
    this.#runner = runner;
    this.#path = path;
    if (value.kind === 'grids') {
      this.#parts = mapValues(value.grids, (grid, name) => new GridReader(runner, path[0], grid, name));
      this.#shown = this.#parts[shown ?? Object.keys(value.grids)[0]];
    } else {
      this.#shown = new GridReader(runner, path[0], value);
    }
  }

  async inspect(x: number, y: number, { snap, selector }: InspectOptions): Promise<Inspection | undefined> {
    const { view } = this.origin;
    const radius = snap + (await (this.#reach ??= this.#spreadReach()));
    const [across, up] = binningsOf(view);
    const pixel = await this.#nearestFilled(locate(across, x), locate(up, y), radius);
    if (!pixel) return undefined;

    const { column, row } = pixel;
    const centre = {
      x: fromFraction((column + 0.5) / view.width, view.xRange, view.xScale),
      y: fromFraction((row + 0.5) / view.height, view.yRange, view.yScale),
    };
    const source = await this.#sourceAt(pixel, centre, [x, y], selector);
    if (!source) return undefined;
    const value = await (this.#categoriesAt(pixel) ?? this.#valueAt(column, row));
    return value === undefined ? undefined : { ...centre, pixel, value, ...source };
  }

  /** Stops what it has asked of a data source. Those inspections find nothing. */
  cancel(): void {
    this.#queries.abort();
    this.#queries = new AbortController();
    this.#asked = undefined;
    this.#counted = undefined;
  }

  /** The row that a selector picks in a pixel, or the cell of a raster under its centre. */
  #sourceAt(
    pixel: Inspection['pixel'],
    centre: { x: number; y: number },
    pointer: [number, number],
    selector?: Selector,
  ): Promise<Pick<Inspection, 'index' | 'row'> | undefined> {
    const { origin } = this;
    if ('glyph' in origin) return this.#rowAt(origin, pixel, pointer, selector);
    if ('rowAt' in origin) return this.#sourceRowAt(origin, pixel, selector);
    return origin.definition.cellAt(origin.step, origin.raster, centre, origin.view);
  }

  async #rowAt(
    origin: GlyphOrigin,
    { column, row }: Inspection['pixel'],
    pointer: [number, number],
    given?: Selector,
  ): Promise<Pick<Inspection, 'index' | 'row'>> {
    const pick = async (selector: Selector): Promise<number> => {
      const reader = remember(this.#selections, JSON.stringify(selector), () => {
        const shape = {
          ...this.#shown.shape,
          format: 'rows',
          depth: 'n' in selector ? selector.n : 1,
        } as const;
        return new GridReader(this.#runner, originNode({ ...origin, agg: where(selector) }), shape);
      });
      return (await reader.pixel(column, row))[0];
    };
    let index = await pick(given ?? defaultSelector(origin.agg));
    // The selector's column may be missing in every row of the pixel.
    if (index < 0) index = await pick({ type: 'first' });
    const { glyph, view, agg } = origin;
    let place: { x: number; y: number } | undefined;
    if (index >= 0 && glyph.forRows && !given && !picksRows(agg)) {
      const { nearestVertex } = await loadPart(() => import('../steps/glyphs/nearest-vertex.js'));
      ({ row: index, placeInView: place } = nearestVertex(glyph, index, view, pointer));
    }
    const { table } = glyph;
    return index < 0
      ? { index, row: {} }
      : { ...place, index: table.sourceRows?.[index] ?? index, row: await table.decodedRow(index) };
  }

  /** The last answer is kept, since a pointer that moves within a pixel must not send a query each time. */
  #sourceRowAt(
    { rowAt, agg }: SourceOrigin,
    pixel: Inspection['pixel'],
    given?: Selector,
  ): Promise<Pick<Inspection, 'index' | 'row'> | undefined> {
    const key = JSON.stringify([pixel, given]);
    const { signal } = this.#queries;
    const nearestVertex = !given && !picksRows(agg);
    const pick = async (): Promise<Pick<Inspection, 'index' | 'row'>> =>
      (await rowAt(pixel, given ?? defaultSelector(agg), signal, nearestVertex)) ??
      (await rowAt(pixel, { type: 'first' }, signal, nearestVertex)) ?? { index: -1, row: {} };
    if (this.#asked?.key !== key)
      this.#asked = {
        key,
        answer: pick().catch((error) => (signal.aborted ? undefined : Promise.reject(error))),
      };
    this.#asked.answer.catch(() => (this.#asked = undefined));
    return this.#asked.answer;
  }

  /** If the grid has sums of colours in place of its categories, they are counted for this pixel alone. */
  #categoriesAt(pixel: Inspection['pixel']): Promise<PixelValue | undefined> | undefined {
    const { origin } = this;
    if (!('agg' in origin) || origin.agg.type !== 'by' || !origin.agg.colors) return undefined;
    const { signal } = this.#queries;
    const count = async (): Promise<PixelValue> => {
      const { categories, counts } = await ('glyph' in origin
        ? (await loadPart(() => import('./pixel-categories.js'))).categoriesAt(this.#runner, origin, pixel)
        : origin.categoriesAt(pixel, signal));
      return Object.fromEntries(categories.flatMap((name, i) => (counts[i] > 0 ? [[name, counts[i]]] : [])));
    };
    const key = JSON.stringify(pixel);
    if (this.#counted?.key !== key) {
      const answer = count().catch((error) => (signal.aborted ? undefined : Promise.reject(error)));
      answer.catch(() => (this.#counted = undefined));
      this.#counted = { key, answer };
    }
    return this.#counted.answer;
  }

  /** How far from its source a pixel may have been painted. */
  async #spreadReach(): Promise<number> {
    let reach = 0;
    for (const node of this.#path) {
      const distances = node.step && pixelDefinitionOf(node)?.spreadDistances?.(node.step);
      if (distances) reach += distances[distances.length > 1 ? await this.#readChoice(node) : 0];
    }
    return reach;
  }

  async #readChoice(node: Node): Promise<number> {
    const bytes = await this.#runner.request(async (batch, evaluate) => {
      const value = await evaluate(node);
      const name = Object.keys(this.#parts ?? {}).find((each) => this.#parts?.[each] === this.#shown);
      const { findings } = (
        value.kind === 'grids' ? value.grids[name as string] : value
      ) satisfies StoredPixels<unknown>;
      return batch.read(findings!, 0, 4);
    });
    return new Uint32Array(bytes)[0];
  }

  /** Of equally near pixels, the last in grid order wins, since spreading paints it on top. */
  async #nearestFilled(x: number, y: number, radius: number): Promise<Inspection['pixel'] | undefined> {
    const { width, height, depth } = this.#shown.shape;
    let nearest: Inspection['pixel'] | undefined;
    let least = radius;
    for (let row = Math.max(Math.ceil(y - radius), 0); row <= Math.min(y + radius, height - 1); row++) {
      const cells = await this.#shown.row(row);
      for (
        let column = Math.max(Math.ceil(x - radius), 0);
        column <= Math.min(x + radius, width - 1);
        column++
      ) {
        const distance = Math.hypot(column - x, row - y);
        if (distance > least) continue;
        const layers = cells.subarray(column * depth, (column + 1) * depth);
        if (layers.some((cell) => this.#shown.isFilled(cell))) [nearest, least] = [{ column, row }, distance];
      }
    }
    return nearest;
  }

  async #valueAt(column: number, row: number): Promise<PixelValue> {
    const read = async (reader: GridReader): Promise<PixelValue> => {
      const layers = await reader.pixel(column, row);
      const { categories, depth } = reader.shape;
      if (!categories && depth === 1) return layers[0];
      const each = depth / (categories?.length ?? depth);
      const entries = (categories ?? [...layers.keys()]).map(
        (name, i) => [String(name), layers[i * each]] as const,
      );
      return Object.fromEntries(entries.filter(([, cell]) => reader.isFilled(cell)));
    };
    // A colour is no quantity. The row has its channels.
    if (this.#shown.shape.format === 'colors') return {};
    if (!this.#parts) return read(this.#shown);
    const parts = Object.entries(this.#parts).map(async ([name, reader]) => [name, await read(reader)]);
    return Object.fromEntries(await Promise.all(parts));
  }
}

/** The pixel that holds a value, counting on beyond the view's ends. */
function locate(binning: Binning, value: number): number {
  const inside = binning.binOf(value);
  const bin = inside >= 0 ? inside : Math.floor(binning.positionOf(value));
  return binning.reversed ? binning.bins - 1 - bin : bin;
}
