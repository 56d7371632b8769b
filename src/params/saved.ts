// Saved values. Every version of this format that was ever written must still load.
import { isRecord } from '../core/util.js';
import { PixelfoldError, quote } from '../core/errors.js';
import { fromJson } from '../core/options/types.js';
import { modelOf } from './handle.js';
import { toJson } from './same.js';
import type { AnyParam } from './types.js';

const FORMAT = 'pixelfold-parameters';
const VERSION = 1;

export interface SavedParams {
  format: typeof FORMAT;
  version: number;
  values?: unknown;
}

/** Plain JSON, with dates as ISO text. Constants and actions are left out. */
export function save(parameter: AnyParam): SavedParams {
  return toJson({ format: FORMAT, version: VERSION, values: modelOf(parameter).saved() }) as SavedParams;
}

/** Takes what `save` returned, or its text. Sets all of its values, or none. */
export function load(
  parameter: AnyParam,
  saved: SavedParams | string,
  { ignoreUnknown = false }: { ignoreUnknown?: boolean } = {},
): void {
  const model = modelOf(parameter);
  const json = typeof saved === 'string' ? fromJson(saved) : saved;
  if (!isRecord(json) || json.format !== FORMAT)
    return refuse(`${quote(saved)} is not what param.save writes. For plain values, use param.update.`);
  const { version, values } = json;
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1)
    return refuse(`the version must be a whole number from 1, not ${quote(version)}.`);
  if (version > VERSION)
    return refuse(`this was saved as version ${version}, but only ${VERSION} is known. Update Pixelfold.`);
  // A lone constant or action saves nothing.
  if (values !== undefined || model.saved() !== undefined) model.set(values, ignoreUnknown);
}

function refuse(problem: string): never {
  throw new PixelfoldError('bad-file', `param.load: ${problem}`);
}
