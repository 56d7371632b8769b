import { format } from 'd3-format';
import { scaleLinear, scaleLog, scaleUtc } from 'd3-scale';
import { utcFormat } from 'd3-time-format';
import { DAY } from '../data/util.js';
import type { Range } from '../pipeline/kinds.js';
import { toFraction, type Scale } from '../pipeline/view.js';
import { formatNumber } from './format.js';

export interface Tick {
  /** From 0 to 1 along the axis. */
  position: number;
  label: string;
}

export interface Ticks {
  ticks: Tick[];
  /** What the labels leave out, such as the day when they show hours. */
  context?: string;
}

const MAX_TIME = 8.64e15;

/** At the right end of an axis, a label ends at its tick instead of being centred on it. */
export const isAtEnd = ({ position }: Pick<Tick, 'position'>): boolean => position > 0.97;

/** Round values along an axis `length` pixels long, few enough that their labels keep apart. */
export function axisTicks(
  range: Range,
  scale: Scale,
  time: boolean,
  length: number,
  horizontal: boolean,
): Ticks {
  const isTime = time && scale === 'linear' && range.every((value) => Math.abs(value) < MAX_TIME);
  const [low, high] = [Math.min(...range), Math.max(...range)];
  for (let count = Math.max(4, Math.floor(length / (horizontal ? 80 : 50))); ; count--) {
    const { values, label, context } = (isTime ? timeValues : scale === 'log' ? logValues : linearValues)(
      low,
      high,
      count,
    );
    const ticks = values
      .map((value) => ({ position: toFraction(value, range, scale), label: label(value) }))
      .filter((tick) => tick.label);
    const room = (a: Tick, b: Tick): number =>
      horizontal ? b.label.length * 6.5 * (isAtEnd(a) || isAtEnd(b) ? 1.5 : 1) + 12 : 16;
    const fits = ticks.every(
      (tick, i) =>
        i === 0 || Math.abs(tick.position - ticks[i - 1].position) * length >= room(ticks[i - 1], tick),
    );
    if (fits || count <= 1) return { ticks, context };
  }
}

interface Values {
  values: number[];
  label(value: number): string;
  context?: string;
}

function linearValues(low: number, high: number, count: number): Values {
  const scale = scaleLinear([low, high], [0, 1]);
  const magnitude = Math.max(-low, high);
  const values = scale.ticks(count);
  if (magnitude >= 1e12 || magnitude < 1e-4) return { values, label: (value) => formatNumber(value, 15) };
  const coarse = magnitude >= 1e6 && high - low > magnitude / 100;
  const label = coarse
    ? (value: number) => format('~s')(value).replace('G', 'B')
    : scale.tickFormat(count, magnitude >= 1e4 ? ',f' : 'f');
  return { values, label };
}

function logValues(low: number, high: number, count: number): Values {
  if (high / low < 5) return linearValues(low, high, count);
  const scale = scaleLog([low, high], [0, 1]);
  const isLabelled = scale.tickFormat(count, 'g');
  return {
    values: scale.ticks(count),
    label: (value) => isLabelled(value) && (value >= 1e7 ? format('~e')(value) : formatNumber(value)),
  };
}

function timeValues(low: number, high: number, count: number): Values {
  const day = utcFormat('%-d %b %Y')(new Date(low));
  if (high - low < count) {
    const second = Math.floor(low / 1000) * 1000;
    const { values, label } = linearValues(low - second, high - second, count);
    const context = `ms after ${utcFormat('%H:%M:%S')(new Date(second))} on ${day} UTC`;
    return {
      values: values.map((value) => value + second),
      label: (value) => label(value - second),
      context,
    };
  }
  const values = scaleUtc([low, high], [0, 1])
    .ticks(count)
    .map(Number)
    .filter((value) => value >= low);
  const step = values.length > 1 ? values[1] - values[0] : high - low;
  const pattern = (value: number): string => {
    if (step < 1000) return '%H:%M:%S.%L';
    if (value % 60_000 !== 0 || step < 60_000) return '%H:%M:%S';
    if (value % DAY !== 0) return '%H:%M';
    return step < 28 * DAY ? '%-d %b' : new Date(value).getUTCMonth() === 0 ? '%Y' : '%b';
  };
  const year = String(new Date(low).getUTCFullYear());
  const showsYear = values.some((value) => pattern(value) === '%Y');
  return {
    values,
    label: (value) => utcFormat(pattern(value))(new Date(value)),
    context: step < DAY ? `${day} UTC` : showsYear ? undefined : year,
  };
}
