import { isRecord } from '../../core/util.js';
import { quote } from '../../core/errors.js';
import { checkInput, type HostGrid } from '../../core/input.js';
import { choice, fromJson, group, integer, number } from '../../core/options/types.js';
import {
  checkOptions,
  defaulted,
  optional,
  OptionPath,
  required,
  type Checked,
  type Given,
  type OptionType,
} from '../../core/options/schema.js';
import type { GridInput } from '../../core/values.js';

export const OWNER = 'Gill–Matsuno model';

const positive: OptionType<number> = {
  ...number(),
  check: (value, path) =>
    number().check(value, path) > 0 ? (value as number) : path.expected('above 0', value),
};
const rate = number({ min: 0, max: 1e6 });
const shape = choice('symmetric', 'antisymmetric', 'both');

const patchSchema = {
  shape: defaulted(shape, 'symmetric'),
  /** Its centre. */
  x: defaulted(number(), 10),
  y: defaulted(number(), 0),
  /** From end to end, and between the latitudes where it has fallen to 1/e. */
  width: defaulted(positive, 4),
  height: defaulted(positive, 4),
  amplitude: defaulted(number({ min: -1e6, max: 1e6 }), 1),
};
export type Patch = Checked<typeof patchSchema>;

/** Q at each place. A grid without ranges of its own spans the nodes. */
export type HeatingGrid = HostGrid & { spansNodes: boolean };

const heating: OptionType<Patch['shape'] | Given<typeof patchSchema> | GridInput, Patch | HeatingGrid> = {
  check(value, path) {
    if (!isRecord(value) || !('kind' in value))
      return checkOptions(patchSchema, typeof value === 'string' ? { shape: value } : value, path);
    const [grid] = [checkInput(value)].flat();
    if (grid.kind !== 'grid' || grid.depth > 1 || grid.x || grid.y)
      return path.fail('must be a regular grid of one layer.');
    return { ...grid, spansNodes: value.xRange === undefined && value.yRange === undefined };
  },
  fromText: fromJson,
};

const dampings = { u: defaulted(rate, 0.1), v: defaulted(rate, 0.1), p: defaulted(rate, 0.1) };

const damping: OptionType<number | Given<typeof dampings>, Checked<typeof dampings>> = {
  check: (value, path) =>
    checkOptions(dampings, typeof value === 'number' ? { u: value, v: value, p: value } : value, path),
  fromText: fromJson,
};

export const modelSchema = {
  lx: defaulted(positive, 25),
  ly: defaulted(positive, 5),
  dx: defaulted(positive, 0.5),
  dy: defaulted(positive, 0.5),
  /** By default 0.02, or less if the grid needs it. */
  dt: optional(positive),
  damping: defaulted(damping, 0.1),
  scheme: defaulted(choice('rk3', 'forward'), 'rk3'),
  heating: defaulted(heating, 'symmetric'),
  /** A copy of the fields is kept at the start and `every` so many steps: the latest `keep` of them. */
  snapshots: optional(group({ every: required(integer(1)), keep: optional(integer(1, 100_000)) })),
};

export type Settings = Checked<typeof modelSchema> & { dt: number; width: number; height: number };

/** Third-order Runge–Kutta is stable for waves whose frequency times dt is below this. */
const RK3_LIMIT = Math.sqrt(3);
const DEFAULT_DT = 0.02;

/** By the fastest wave that the grid holds: a gravity wave four nodes long each way, at the highest latitude. */
function maxStableDt({ dx, dy, ly, damping }: Checked<typeof modelSchema>): number {
  return RK3_LIMIT / (Math.hypot(1 / dx, 1 / dy, ly / 2, 1) + Math.max(...Object.values(damping)));
}

export function checkSettings(options: unknown): Settings {
  const path = new OptionPath('invalid-option', OWNER);
  const checked = checkOptions(modelSchema, options, path);
  const nodesOver = (length: number, name: 'dx' | 'dy', what: string): number => {
    const intervals = length / checked[name];
    if (Math.abs(intervals - Math.round(intervals)) > 1e-6 * intervals)
      path
        .at(name)
        .fail(`must divide ${what}, but ${length} / ${quote(checked[name])} is ${intervals.toPrecision(6)}.`);
    return intervals > 2.5
      ? Math.round(intervals) + 1
      : path.at(name).fail(`must be at most a third of ${what}.`);
  };
  const width = nodesOver(checked.lx, 'dx', 'lx');
  const height = nodesOver(2 * checked.ly, 'dy', 'twice ly');
  // Well inside the limit, and a round number.
  const safe = Number((0.6 * maxStableDt(checked)).toPrecision(1));
  return { ...checked, width, height, dt: checked.dt ?? Math.min(DEFAULT_DT, safe) };
}

/** Why these settings may diverge, if they may. */
export function warningOf(settings: Settings): string | undefined {
  const limit = maxStableDt(settings);
  if (settings.scheme === 'forward')
    return `${OWNER}: the forward scheme grows without bound at any dt, slowly if dt is small. Leave scheme out for a stable one.`;
  if (settings.dt <= limit) return undefined;
  return `${OWNER}: dt ${settings.dt} is above ${limit.toPrecision(3)}, beyond which this grid may be unstable. Leave dt out for a safe one.`;
}
