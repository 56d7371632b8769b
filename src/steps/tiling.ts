// What a step says of itself for map tiles, which are drawn apart and must still fit together.
import type { Result } from '../core/values.js';

/** The pixels of one part of a zoom level. A list has several for the same part. */
export type Pixels = Result | Result[];

/** The columns from `left` up to `right`, and the rows from `bottom` up to `top`. */
export interface PixelBox {
  left: number;
  bottom: number;
  right: number;
  top: number;
}

/** Sees a whole zoom level, one part at a time. Its methods yield wherever they can pause. */
export interface Meter<Input = Pixels, Found = unknown> {
  /** Only the pixels in `core` count. Those around it are margin, and belong to other parts. */
  add(pixels: Input, core: PixelBox): Generator<unknown>;
  /** The findings must be JSON. They are saved, so that other shards and resumed runs can use them. */
  finish(): Generator<unknown, Found>;
}

export interface LevelContext {
  /** Runs other steps on the engine. */
  run(input: Result, steps: object[]): Promise<Result>;
  signal?: AbortSignal;
}

/** The findings become options, with which the step treats every tile alike. */
export interface LevelOptions<Step, Found = unknown> {
  meter(step: Step): Meter<Pixels, Found>;
  optionsFor(found: Found): object;
}

/** Each item of a list has findings of its own, and `applyTo` takes the step's place. */
export interface LevelReplacement<Step, Found = unknown> {
  itemMeter(step: Step): Meter<Result, Found>;
  applyTo(item: Result, step: Step, found: Found, context: LevelContext): Promise<Result>;
}

export type LevelCode<Step> = LevelOptions<Step> | LevelReplacement<Step>;

export interface Tiling<Step> {
  /** Why it cannot work on tiles with these options, if it cannot. */
  tileRefusal?(step: Step): string | undefined;
  /** For a step whose result depends on the whole picture. It must measure a zoom level before any of its tiles is drawn. */
  wholeLevel?: {
    /** `isOneLayer` is true if the pipeline is known to start with one value for each pixel. */
    isNeeded(step: Step, isOneLayer: boolean): boolean;
    load(): Promise<LevelCode<Step>>;
  };
}
