// What passes from step to step while a plan is turned into a graph.
import type { Dimensions } from '../core/dimensions.js';
import { checkInput, sourcesOf, type CheckedInput } from '../core/input.js';
import type { TaskOptions } from '../core/task.js';
import type { View } from '../core/view.js';
import type { AnyCheckedStep } from '../steps/definition.js';
import type { FilterStep } from '../steps/traits.js';
import type { HostValue, Node } from './graph.js';
import type { Runner } from './runner.js';

export const hostValue = (given: unknown): HostValue => ({ checked: checkInput(given), given });

/** Pixels on the backend. Their nodes have not been evaluated. */
export interface BackendValue {
  /** One for each item. */
  nodes: Node[];
  isList: boolean;
  /** The steps since the last value on the host. */
  steps: AnyCheckedStep[];
  /** Whether the cells are evenly spaced in data units. */
  isEven: boolean;
}

export interface Flow {
  /** The last value that was on the host. */
  host: HostValue;
  /** What has been made of that since. */
  pixels?: BackendValue;
  /** They apply to `host`. The next step turns them into a mask, or into a query's conditions. */
  filters: FilterStep[];
  view?: View | null;
  /** Set if the pixels were made for a view. */
  filled?: { view: View; dimensions?: Dimensions };
}

/** One run of a plan. */
export interface Run {
  runner: Runner;
  options: TaskOptions;
  /** A part of the plan's input. What the host makes is cached for as long as it lives, and is released with it. */
  owner: object;
}

export function ownerOf(input: CheckedInput): object {
  if (input.kind === 'graph') return ownerOf(input.edges);
  if (input.kind === 'mesh') return ownerOf(input.vertices);
  if (input.kind !== 'table') return sourcesOf(input)[0] ?? input;
  // An object of columns is wrapped anew for each run, but its columns stay the same.
  return input.names.length > 0 ? input.column(input.names[0], 'input') : input;
}

/** Equal for flows that hold the same value. */
export function keyOfFlow({ host, pixels, filters }: Flow): string {
  const items = pixels?.nodes ?? [host.checked].flat();
  const isList = pixels?.isList ?? Array.isArray(host.checked);
  return `${isList ? 'list' : ''}(${items.map(({ key }) => key)})${JSON.stringify(filters)}`;
}
