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

export const timeZone: OptionType<string, TimeZone> = {
  check(value, path) {
    try {
      return remember(zones, value as string, () => zoneOf(value as string));
    } catch {
      return path.expected('"UTC", "local" or a zone such as "America/Chicago"', value);
    }
  },
  fromText: (text) => text.trim(),
};
