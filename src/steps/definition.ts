// All that is known of a step is in its definition. The engine, tiles, data sources and elements ask it, and none of
// them knows a step by name.
import type { CheckedInput } from '../core/input.js';
import type { Checked, Schema } from '../core/options/schema.js';
import { idOf } from '../core/util.js';
import type { Glyph } from './glyphs/glyph.js';
import type { Coordinate } from './glyphs/shared-options.js';
import type { HostContext } from './host.js';
import type { BackendName } from './operation.js';
import type { ViewPartNames } from './view-parts.js';
import type { PixelWork, RasterWork } from './pixels.js';
import type { Tiling } from './tiling.js';

/** A step whose options have been checked, with the defaults filled in. */
export interface AnyCheckedStep {
  op: string;
}

export type StepWith<Options extends Schema> = AnyCheckedStep & Checked<Options>;

/** A step that takes a `table` also takes a grid, whose rows are its cells. `pixels` are a grid or an image. */
export type Takes = 'table' | 'mesh' | 'graph' | 'grid' | 'image' | 'pixels' | 'any';

/**
 * `rows` are a table whose columns keep their names and meanings, and `nodes` those of a graph that has been laid
 * out. `pixels` are a grid for a grid, and an image for an image.
 */
export type Gives = 'rows' | 'nodes' | 'table' | 'grid' | 'image' | 'pixels' | 'any';

interface Traits<Step> {
  /** The definition that takes this one's place, for some options or on one backend. */
  variant?(step: Step, backend: BackendName): Definition | undefined;
}

interface Margin<Step> {
  /** How many pixels away it can look from a pixel, or paint. Map tiles are drawn with this much around them. */
  margin(step: Step): number;
}

/** Keeps some rows. It makes no table of its own, but hands its selection to the step after it. */
export type FilterTraits = Traits<AnyCheckedStep>;

export type Corner = { x?: Coordinate; y?: Coordinate };

export interface GlyphInputs {
  table: Extract<CheckedInput, { kind: 'table' }>;
  mesh: Extract<CheckedInput, { kind: 'mesh' }>;
  grid: Extract<CheckedInput, { kind: 'grid' | 'grids' }>;
}

/** Turns its input into primitives, which the backend aggregates into the view. */
export interface GlyphTraits<Step, Input = CheckedInput> extends Traits<Step>, Margin<Step> {
  /** The options that a table's columns fill in, where the step leaves them out. */
  defaults?(step: Step, table: GlyphInputs['table']): object | undefined;
  /** The coordinates of each corner of a row's shape. */
  corners(step: Step): Corner[];
  /** The constant y from which every shape starts, if there is one. */
  base?(step: Step): number | undefined;
  /** Whether a row's shape can reach to the next row. */
  joinsRows?: boolean;
  load(step: Step): Promise<{ layOut(input: Input, step: Step): Glyph }>;
}

/** Resamples a grid or an image into the view. */
export interface RasterTraits<Step> extends Traits<Step>, Margin<Step>, RasterWork<Step> {}

/** Makes pixels from pixels, on the backend. */
export interface PixelTraits<Step> extends Traits<Step>, Margin<Step>, PixelWork<Step>, Tiling<Step> {
  /** Whether it calculates new values for the cells. Such a step can also run on an input before that is drawn. */
  calculatesCells?: boolean;
  /** Whether the values that it calculates are still in the unit of their column. */
  keepsUnit?: boolean;
}

/** Of a list, a step maps `each` item alone, maps each with its `peers` at hand, or `joins` all into one. */
export type ListRule = 'each' | 'peers' | 'joins';

/** Runs in JavaScript. Without a `margin` it may look at all of its input, and cannot work on a tile. */
export interface HostTraits<Step> extends Traits<Step>, Partial<Margin<Step>>, Tiling<Step> {
  /** The parts of the view that its result depends on. It is shown no others, and runs again when they change. */
  viewParts?(step: Step): ViewPartNames;
  /** Set if its result is a grid that fills the view, as a glyph's is. It gives the columns along the axes. */
  viewAxes?(step: Step): { x: string; y: string };
  /** Whether its result lies along the same axes as its input. */
  keepsAxes?: boolean;
  /** Whether it gives places along a time axis as times, rather than as numbers. */
  keepsTimes?: boolean;
  /** Whether it only leaves out rows to suit the view. A plot's axes are then those of its input. */
  thins?: boolean;
  /** Whether it only asks for aggregates of bins. A data source can answer those without giving its rows. */
  onlyAggregates?(step: Step): boolean;
  load(step: Step): Promise<{ run(step: Step, context: HostContext): Promise<unknown> }>;
}

/** Stands for one of several pipelines. */
export interface BranchTraits<Step> extends Traits<Step> {
  /** The options that hold pipelines. */
  pipelines: string[];
  viewParts(step: Step): ViewPartNames;
  load(step: Step): Promise<{
    /** `after` are the steps that follow it. */
    choose(step: Step, context: HostContext, after: AnyCheckedStep[]): Promise<AnyCheckedStep[]>;
  }>;
}

export interface TraitsByKind<Step = AnyCheckedStep> {
  filter: FilterTraits;
  glyph: GlyphTraits<Step>;
  raster: RasterTraits<Step>;
  pixels: PixelTraits<Step> & { list: ListRule };
  host: HostTraits<Step>;
  branch: BranchTraits<Step>;
}

export type StepKind = keyof TraitsByKind;

export interface Declaration {
  /** Its name in pipelines. */
  op: string;
  options: Schema;
  takes: Takes;
  gives: Gives;
}

export type Definition<Kind extends StepKind = StepKind, Step = AnyCheckedStep> = {
  [K in Kind]: { kind: K } & Declaration & TraitsByKind<Step>[K];
}[Kind];

/** A checked step keeps the definition that it was checked against, even if a user defines its name anew. */
const checked = new WeakMap<object, { definition: Definition; given: object }>();

export function markChecked<Step extends AnyCheckedStep>(
  step: Step,
  definition: Definition,
  given: object = step,
): Step {
  checked.set(step, { definition, given });
  return step;
}

export const isChecked = (step: object): step is AnyCheckedStep => checked.has(step);

/** The step as the user wrote it, without the defaults. */
export const asGiven = (step: AnyCheckedStep): object => checked.get(step)?.given ?? step;

/** With a backend, it is the variant that runs there. */
export function definitionOf(step: AnyCheckedStep, backend?: BackendName): Definition {
  const definition = checked.get(step)?.definition;
  if (!definition) throw new Error(`The step ${step.op} has not been checked.`);
  return (backend && definition.variant?.(step, backend)) ?? definition;
}

/** Equal for steps that give equal results. */
export const keyOfStep = (step: AnyCheckedStep): string =>
  `${JSON.stringify(step)}#${idOf(definitionOf(step))}`;

/** The same step with some other options, which must be valid. */
export const withOptions = <Step extends AnyCheckedStep>(step: Step, options: Partial<Step>): Step =>
  markChecked({ ...step, ...options }, definitionOf(step));
