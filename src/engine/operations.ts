// What each step does, in terms of any backend.
import { mapValues } from '../core/util.js';
import { PixelfoldError, quote, suggest } from '../core/errors.js';
import type { Raster } from '../steps/image/regrid/regrid-plan.js';
import { planPaint } from '../steps/image/shade-plan.js';
import { planSpread } from '../steps/image/spread-plan.js';
import type { CheckedInput, HostGrid } from '../core/input.js';
import type { CheckedStep } from '../steps/registry.js';
import {
  fitting,
  frameDifference,
  frameOf,
  hasRanges,
  storedImage,
  shapeOf,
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
import { aggregate, type AggregateRequest, type BlockCounts } from '../steps/glyphs/aggregate.js';
import { compositing, resampling, shading, spreading } from '../steps/image/operations.js';
import { mapInTurn } from '../steps/operation.js';

const NAMES = { grid: 'a grid', grids: 'the grids of a summary', image: 'an image' };

export class Operations<S> {
  readonly blocks: BlockCounts = { drawn: 0, skipped: 0, folded: 0 };
  readonly #indexes: Indexes;
  readonly batch: Batch<S>;
  readonly #maxBytes: number;
  #cells?: CellOperations<S>;

  constructor(batch: Batch<S>, maxBytes: number, indexes: Indexes) {
    this.#indexes = indexes;
    this.batch = batch;
    this.#maxBytes = maxBytes;
  }

  get cells(): CellOperations<S> {
    return (this.#cells ??= new (calculating().CellOperations)(this.batch, this.#maxBytes));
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
      return { ...shape, store: this.batch.upload(packPixels(grid)) };
    };
    if (input.kind === 'grids') return { kind: 'grids', grids: mapValues(input.grids, uploadGrid) };
    if (input.kind === 'grid') return uploadGrid(input);
    this.#fit('image', { ...input, format: 'colors', depth: 1 });
    return storedImage(input, { store: this.batch.upload(packPixels(input)) });
  }

  aggregate(request: AggregateRequest, mask?: Stored<S>): Promise<Stored<S>> {
    const indexed = this.#indexes.best.bind(this.#indexes);
    return aggregate(this.batch, request, { indexed, blocks: this.blocks }, mask);
  }

  async regrid(raster: Raster, step: CheckedStep<'regrid'>, view: FullView): Promise<Stored<S>> {
    const shape =
      raster.kind === 'image'
        ? ({ kind: 'image', format: 'colors', depth: 1 } as const)
        : ({ kind: 'grid', format: 'floats', depth: raster.depth, categories: raster.categories } as const);
    const fitted = this.#fit(step.op, { ...shape, ...frameOf(view) });
    return {
      ...fitted,
      ...(await this.batch.record(resampling, regridding().planRegrid(raster, step, view))),
    };
  }

  async apply(
    step: CheckedStep<'shade' | 'spread' | 'dynspread' | 'background'>,
    value: Stored<S>,
  ): Promise<Stored<S>> {
    switch (step.op) {
      case 'shade': {
        const grid = gridToShade(value, step);
        this.#fit('shade', { ...grid, format: 'floats', depth: 1 });
        return storedImage(
          grid,
          await this.batch.record(shading, { shape: shapeOf(grid), step, paint: planPaint(grid, step) }, [
            grid.store,
          ]),
        );
      }
      case 'spread':
      case 'dynspread': {
        const spread = async <P extends StoredPixels<S>>(source: P): Promise<P> => ({
          ...source,
          ...(await this.batch.record(spreading, planSpread(source, step), [source.store])),
        });
        return value.kind === 'grids'
          ? { kind: 'grids', grids: await mapInTurn(value.grids, spread) }
          : spread(value);
      }
      case 'background': {
        const image = needImage(value, step.op);
        return storedImage(
          image,
          await this.batch.record(
            compositing,
            { pixels: image.width * image.height, how: 'over', color: step.color },
            [image.store],
          ),
        );
      }
    }
  }

  async stack({ how }: CheckedStep<'stack'>, values: Stored<S>[]): Promise<Stored<S>> {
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
    const plan = { pixels: frame.width * frame.height, how };
    let result = await this.batch.record(compositing, { ...plan, color: [0, 0, 0, 0] }, [first.store]);
    for (const image of rest)
      result = await this.batch.record(compositing, plan, [image.store, result.store]);
    return storedImage(frame, result);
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
