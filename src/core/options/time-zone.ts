import { DAY, remember } from '../util.js';
import type { OptionType } from './schema.js';

/** A wall-clock time is the number that shows the zone's date and hour when it is read as UTC. */
export interface TimeZone {
  name: string;
  toWall(time: number): number;
  /** Where clocks skip or repeat an hour, this gives a time nearby. */
  fromWall(wall: number): number;
}

export const UTC: TimeZone = { name: 'UTC', toWall: (time) => time, fromWall: (wall) => wall };

const zones = new Map([['UTC', UTC]]);

function zoneOf(name: string): TimeZone {
  // Arrow allows an offset as a zone, and only recent runtimes do.
  const [, sign, hours, minutes] = /^([+-])([01]\d|2[0-3]):?([0-5]\d)?$/.exec(name) ?? [];
  if (sign) {
    const offset = Number(`${sign}60000`) * (60 * Number(hours) + Number(minutes ?? 0));
    return { name, toWall: (time) => time + offset, fromWall: (wall) => wall - offset };
  }
  const format = new Intl.DateTimeFormat('en-US', {
    timeZone: name === 'local' ? undefined : name,
    timeZoneName: 'longOffset',
  });
  const offsetAt = (time: number): number => {
    const text = Math.abs(time) < 8.64e15 ? format.format(time) : '';
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+−-])(\d\d):(\d\d)(?::(\d\d))?/.exec(text) ?? [];
    return (sign === '+' ? 1000 : -1000) * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds));
  };
  return {
    name: format.resolvedOptions().timeZone,
    toWall: (time) => time + offsetAt(time),
    fromWall: (wall) => wall - offsetAt(wall - offsetAt(wall - DAY)),
  };
}

/** Undefined if this runtime knows no such zone. */
export function zoneNamed(name: string): TimeZone | undefined {
  try {
    return remember(zones, name, () => zoneOf(name));
  } catch {
    return undefined;
  }
}

export const timeZone: OptionType<string, TimeZone> = {
  check: (value, path) =>
    zoneNamed(value as string) ?? path.expected('"UTC", "local" or a zone such as "America/Chicago"', value),
  fromText: (text) => text.trim(),
};
