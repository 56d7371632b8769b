// An error in something that an app's document declared begins with the path to it in that document.
import { PixelfoldError, wrapError } from '../../core/errors.js';
import type { OptionPath } from '../../core/options/schema.js';
import { send } from '../events.js';

/** Where in its document each element or data loader was declared. */
export const documentPaths = new WeakMap<object, OptionPath>();

function errorAt(path: OptionPath, fault: unknown): PixelfoldError {
  const { code, message } = wrapError(fault, 'invalid-option', 'failed');
  return new PixelfoldError(code, `${path}: ${message}`, { cause: fault });
}

/** Runs some work, and puts the path in front of any error that it throws. */
export function within<T>(path: OptionPath, work: () => T): T {
  try {
    return work();
  } catch (fault) {
    throw errorAt(path, fault);
  }
}

export function located<E extends PixelfoldError | undefined>(owner: object, error: E): E {
  const place = documentPaths.get(owner);
  return error && place ? (errorAt(place, error) as E) : error;
}

/** Gives an element's fault a code and a place, and sends it as `pf-error` unless it is the one that it had before. */
export function reported(element: HTMLElement, fault: unknown, before?: PixelfoldError): PixelfoldError {
  const error = located(element, wrapError(fault, 'invalid-option', element.localName));
  if (error.message !== before?.message) send(element, 'pf-error', { error });
  return error;
}
