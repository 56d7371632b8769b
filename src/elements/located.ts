// An error of something that a document declared begins with its path there.
import { PixelfoldError, wrapError } from '../errors.js';
import type { Place } from '../pipeline/options.js';

/** By element or feed. */
export const placesInDocument = new WeakMap<object, Place>();

export function errorAt(place: Place, fault: unknown): PixelfoldError {
  const { code, message } = wrapError(fault, 'invalid-option', 'failed');
  return new PixelfoldError(code, `${place}: ${message}`, { cause: fault });
}

export function located<E extends PixelfoldError | undefined>(owner: object, error: E): E {
  const place = placesInDocument.get(owner);
  return error && place ? (errorAt(place, error) as E) : error;
}
