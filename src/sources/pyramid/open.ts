import { checkOptions, defaulted, OptionPath } from '../../core/options/schema.js';
import { integer } from '../../core/options/types.js';
import { isRecord } from '../../core/util.js';
import { Pyramid } from './pyramid.js';
import { Reader } from './reader.js';

const schema = { cacheBytes: defaulted(integer(0), 2 ** 27) };

export async function openPyramid(address: unknown, options: unknown): Promise<Pyramid> {
  const path = new OptionPath('invalid-option', 'pyramidSource');
  if (typeof address !== 'string' && !(address instanceof URL))
    return path.expected('the address of a pyramid.json', address);
  const { signal, ...given } = isRecord(options) ? options : path.expected('an object', options);
  const { cacheBytes } = checkOptions(schema, given, path);
  return new Pyramid(await Reader.open(address, cacheBytes, signal as AbortSignal | undefined));
}
