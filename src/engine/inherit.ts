import { mapValues } from '../core/util.js';

type Pixels = Record<string, unknown> & { grids?: Record<string, Pixels> };

/** A backend's pixels know only their frame. This gives them some members of the input that they were made from. */
export function inheriting(made: unknown, original: unknown, names: string[]): unknown {
  if (Array.isArray(made)) return made.map((item, i) => inheriting(item, (original as unknown[])[i], names));
  const [result, given] = [made, original].flat() as Pixels[];
  const first = given.grids ? Object.values(given.grids)[0] : given;
  const members = Object.fromEntries(names.filter((name) => first[name]).map((name) => [name, first[name]]));
  return result.grids
    ? { ...result, grids: mapValues(result.grids, (grid) => ({ ...grid, ...members })) }
    : { ...result, ...members };
}
