import { loadPart } from '../../core/on-demand.js';
import type { Range } from '../../core/options/types.js';
import { formatValue } from '../../core/format/values.js';
import type { Meaning } from '../../core/table/column.js';
import { toFraction, type Scale } from '../../core/view.js';
import { UTC, type TimeZone } from '../../core/options/time-zone.js';
import { linearValues, logValues, type Values } from './number-ticks.js';

export interface Tick {
  /** From 0 to 1 along the axis. */
  position: number;
  label: string;
}

export interface Ticks {
  ticks: Tick[];
  /** What the labels leave out, such as the day when they show hours. */
  context?: string;
  /** Set if there are no ticks because `loadTimeTicks` has yet to load their code. */
  lacksCode?: boolean;
}

interface TickStyle {
  zone?: TimeZone;
  unit?: Meaning['unit'];
  formatter?: (value: number) => string;
}

const MAX_TIME = 8.64e15;
const MAX_NAME = 18;

let timeTicks: typeof import('./time-ticks.js') | undefined;

export async function loadTimeTicks(): Promise<void> {
  timeTicks = await loadPart(() => import('./time-ticks.js'));
}

/** At the right end of an axis, a label ends at its tick instead of being centred on it. */
export const isAtEnd = ({ position }: Pick<Tick, 'position'>): boolean => position > 0.97;

/** Round values along an axis `length` pixels long, few enough that their labels keep apart. */
export function axisTicks(
  range: Range,
  scale: Scale,
  time: boolean,
  length: number,
  horizontal: boolean,
  { zone = UTC, unit, formatter }: TickStyle = {},
): Ticks {
  const isTime = time && scale === 'linear' && range.every((value) => Math.abs(value) < MAX_TIME);
  const isSpan = (unit === 'clock' || unit === 'duration') && !formatter;
  const times = timeTicks;
  if (!times && (isTime || isSpan)) return { ticks: [], lacksCode: true };
  const low = Math.min(...range);
  const high = Math.max(...range);
  const valuesFor = (count: number): Values => {
    if (times && isTime) return times.timeValues(low, high, count, zone);
    const plain = (scale === 'log' ? logValues : linearValues)(low, high, count);
    if (!times || !isSpan) return plain;
    const values = scale === 'linear' ? times.spanValues(low, high, count) : plain.values;
    return { values, label: (value) => formatValue(value, { unit }) };
  };
  for (let count = Math.max(4, Math.floor(length / (horizontal ? 80 : 50))); ; count--) {
    const { values, label, context } = valuesFor(count);
    const ticks = values
      .map((value) => ({ position: toFraction(value, range, scale), label: label(value) }))
      .filter((tick) => tick.label);
    const own = formatter && values.filter(label).map(formatter);
    // The column's own format is used only if it tells the ticks apart.
    if (own && new Set(own).size === own.length) ticks.forEach((tick, i) => (tick.label = own[i]));
    const room = (a: Tick, b: Tick): number =>
      horizontal ? b.label.length * 6.5 * (isAtEnd(a) || isAtEnd(b) ? 1.5 : 1) + 12 : 16;
    const fits = ticks.every(
      (tick, i) =>
        i === 0 || Math.abs(tick.position - ticks[i - 1].position) * length >= room(ticks[i - 1], tick),
    );
    if (fits || count <= 1) return { ticks, context };
  }
}

/** As many of the names at 0, 1, 2, … as have room. */
export function categoryTicks(names: string[], range: Range, length: number, horizontal: boolean): Ticks {
  const labels = names.map((name) => (name.length > MAX_NAME ? `${name.slice(0, MAX_NAME - 1)}…` : name));
  const room = horizontal ? 7 * Math.max(...labels.map((label) => label.length)) + 6 : 12;
  const every = Math.ceil((room * Math.abs(range[1] - range[0])) / Math.max(length, 1));
  const ticks = labels.map((label, i) => ({ position: toFraction(i, range, 'linear'), label }));
  return { ticks: ticks.filter(({ position }, i) => i % every === 0 && position >= 0 && position <= 1) };
}
