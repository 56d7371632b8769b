// An error of something that a document declared begins with its path there.
import { PixelfoldError, wrapError } from '../errors.js';
import type { Place } from '../pipeline/options.js';
import { send } from './events.js';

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

/** Gives an element's fault a code and a place, and sends it as `pf-error` unless it is the one that it had before. */
export function reported(element: HTMLElement, fault: unknown, before?: PixelfoldError): PixelfoldError {
  const error = located(element, wrapError(fault, 'invalid-option', element.localName));
  if (error.message !== before?.message) send(element, 'pf-error', { error });
  return error;
}
