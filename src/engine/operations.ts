// What each step does, in terms of any backend.
import { maskWords } from '../core/table/row-set.js';
import type { Joint, RowTest } from '../steps/table/filter/row-tests.js';
import type { Glyph } from '../steps/glyphs/glyph.js';
import { outputOf, partsOf, planReduction } from '../steps/reductions/plan.js';
import { planParts } from '../steps/glyphs/scene.js';
import { mapValues } from '../core/util.js';
import { PixelfoldError, quote, suggest } from '../core/errors.js';
import type { Raster } from '../steps/image/regrid/regrid-plan.js';
import { planPaint } from '../steps/image/shade-plan.js';
import { planSpread } from '../steps/image/spread-plan.js';
import type { CheckedInput, HostGrid } from '../core/input.js';
import type { Reduction } from '../steps/reductions/reductions.js';
import type { CheckedStep } from '../steps/registry.js';
import {
  fitting,
  frameDifference,
  frameOf,
  hasRanges,
  storedImage,
  storedMask,
  storesOf,
  type GridShape,
  type Stored,
  type StoredGrid,
  type StoredImage,
  type StoredPixels,
} from '../core/stored.js';
import type { FullView } from '../core/view.js';
import type { Batch } from './backend.js';
import type { CellOperations } from './cell-operations.js';
import type { Indexes } from './indexes.js';
import { calculating, regridding } from './parts.js';
import { formatOf, packPixels } from './transfer.js';

const NAMES = { grid: 'a grid', grids: 'the grids of a summary', image: 'an image' };

/** Blocks of primitives: read by a kernel, passed over as out of view, or drawn from their bounding boxes alone. */
export type BlockCounts = Record<'drawn' | 'skipped' | 'folded', number>;

export class Operations<S> {
  readonly blocks: BlockCounts = { drawn: 0, skipped: 0, folded: 0 };
  readonly #indexes: Indexes;
  readonly #batch: Batch<S>;
  readonly #maxBytes: number;
  #cells?: CellOperations<S>;

  constructor(batch: Batch<S>, maxBytes: number, indexes: Indexes) {
    this.#indexes = indexes;
    this.#batch = batch;
    this.#maxBytes = maxBytes;
  }

  get cells(): CellOperations<S> {
    return (this.#cells ??= new (calculating().CellOperations)(this.#batch, this.#maxBytes));
  }

  upload(input: Extract<CheckedInput, { kind: 'grid' | 'grids' | 'image' }>): Stored<S> {
    const uploadGrid = (grid: HostGrid): StoredGrid<S> => {
      const { depth, categories } = grid;
      const shape = this.#fit<GridShape>('grid', {
        kind: 'grid',
        ...frameOf(grid),
        format: formatOf(grid),
        depth,
        categories,
      });
      return { ...shape, store: this.#batch.upload(packPixels(grid)) };
    };
    if (input.kind === 'grids') return { kind: 'grids', grids: mapValues(input.grids, uploadGrid) };
    if (input.kind === 'grid') return uploadGrid(input);
    this.#fit('image', { ...input, format: 'colors', depth: 1 });
    return storedImage(input, { store: this.#batch.upload(packPixels(input)) });
  }

  uploadMask(words: Uint32Array): Stored<S> {
    return storedMask(words.length, this.#batch.upload(words));
  }

  test(test: RowTest, rows: number, candidates?: Stored<S>): Stored<S> {
    return storedMask(maskWords(rows), this.#batch.test(test, candidates && storesOf(candidates)[0]));
  }

  combine(how: Joint, masks: Stored<S>[], rows: number): Stored<S> {
    return storedMask(maskWords(rows), this.#batch.combine(how, masks.flatMap(storesOf), rows));
  }

  aggregate(
    glyph: Glyph,
    op: string,
    agg: Reduction,
    view: FullView,
    share: number,
    mask?: Stored<S>,
  ): Stored<S> {
    const primitives = glyph.primitives(view).map((each) => this.#indexes.best(each));
    const reduce = (reduction: Reduction): StoredGrid<S> => {
      const plan = planReduction(glyph, reduction, op);
      const shape: GridShape = {
        kind: 'grid',
        ...frameOf(view),
        ...outputOf(plan),
        categories: plan.groups?.labels,
      };
      this.#fit(op, shape);
      const parts = planParts(primitives, view, plan, mask !== undefined);
      for (const { visible } of parts) {
        this.blocks.drawn += visible.blocks.length;
        this.blocks.folded += visible.folded;
        this.blocks.skipped += visible.total - visible.blocks.length - visible.folded;
      }
      return {
        ...shape,
        store: this.#batch.aggregate(
          { parts, view, plan, rows: glyph.table.length, share },
          mask && storesOf(mask)[0],
        ),
      };
    };
    const named = partsOf(agg);
    return named ? { kind: 'grids', grids: mapValues(named, reduce) } : reduce(agg);
  }

  regrid(raster: Raster, step: CheckedStep<'regrid'>, view: FullView): Stored<S> {
    const shape =
      raster.kind === 'image'
        ? ({ kind: 'image', format: 'colors', depth: 1 } as const)
        : ({ kind: 'grid', format: 'floats', depth: raster.depth, categories: raster.categories } as const);
    const fitted = this.#fit(step.op, { ...shape, ...frameOf(view) });
    return { ...fitted, store: this.#batch.regrid(regridding().planRegrid(raster, step, view)) };
  }

  apply(step: CheckedStep<'shade' | 'spread' | 'dynspread' | 'background'>, value: Stored<S>): Stored<S> {
    switch (step.op) {
      case 'shade': {
        const grid = gridToShade(value, step);
        this.#fit('shade', { ...grid, format: 'floats', depth: 1 });
        return storedImage(grid, this.#batch.shade(grid, step, planPaint(grid, step)));
      }
      case 'spread':
      case 'dynspread': {
        const spread = <P extends StoredPixels<S>>(source: P): P => ({
          ...source,
          ...this.#batch.spread(source, planSpread(source, step)),
        });
        return value.kind === 'grids'
          ? { kind: 'grids', grids: mapValues(value.grids, spread) }
          : spread(value);
      }
      case 'background': {
        const image = needImage(value, step.op);
        return storedImage(image, { store: this.#batch.composite(image, step.color, 'over') });
      }
    }
  }

  stack({ how }: CheckedStep<'stack'>, values: Stored<S>[]): Stored<S> {
    const images = values.map((value) => needImage(value, 'stack'));
    const frame = images.find(hasRanges) ?? images[0];
    for (const [i, image] of images.entries()) {
      const [own, wanted] = frameDifference(image, frame) ?? [];
      if (own !== wanted)
        throw new PixelfoldError(
          'invalid-input',
          `stack: image ${i + 1} is ${own}, but another is ${wanted}.`,
        );
    }
    const [first, ...rest] = images;
    const bottom = this.#batch.composite(first, [0, 0, 0, 0], how);
    return storedImage(frame, {
      store: rest.reduce((under, image) => this.#batch.composite(image, under, how), bottom),
    });
  }

  #fit<T extends Parameters<typeof fitting>[1]>(op: string, shape: T): T {
    return fitting(op, shape, this.#maxBytes);
  }
}

function needImage<S>(value: Stored<S>, op: string): StoredImage<S> {
  if (value.kind === 'image') return value;
  throw new PixelfoldError(
    'invalid-step',
    `${op}: needs an image, but gets ${NAMES[value.kind]}. Put shade() before it.`,
  );
}

export function gridToShade<S>(
  value: Stored<S>,
  { grid: name }: Pick<CheckedStep<'shade'>, 'grid'>,
): StoredGrid<S> {
  if (value.kind === 'image')
    throw new PixelfoldError('invalid-step', 'shade: needs a grid, but gets an image.');
  if (value.kind === 'grid' && name === undefined) return value;
  const grids = value.kind === 'grids' ? value.grids : {};
  if (name === undefined || Object.hasOwn(grids, name)) return grids[name ?? Object.keys(grids)[0]];
  throw new PixelfoldError(
    'invalid-step',
    `shade: no grid ${quote(name)} from a summary. ${suggest(name, Object.keys(grids))}`,
  );
}
