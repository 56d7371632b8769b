import type { ReactiveElement } from 'lit';
import { NATIVE_PROPERTIES, nativeAccessor, NativeBindings } from './native-properties.js';
import { optionNamed } from './text-properties.js';
import { checkAttributes } from './warnings.js';

/** What all our elements do besides their options. Each base class calls it once. */
export function supportMarkup(base: Pick<typeof ReactiveElement, 'addInitializer' | 'prototype'>): void {
  // A server has no such properties, and React renders them as attributes only while that stays so.
  for (const name of NATIVE_PROPERTIES.filter((each) => each in base.prototype))
    Object.defineProperty(base.prototype, name, nativeAccessor(name));
  Object.defineProperty(base.prototype, 'removeAttribute', {
    value: removeAttribute,
    configurable: true,
    writable: true,
  });
  base.addInitializer((element) => {
    new NativeBindings(element);
    element.addController({ hostConnected: () => checkAttributes(element) });
  });
}

/** Vue unsets a property that holds text or a number by setting it to "" or 0, and then removing the attribute. */
function removeAttribute(this: HTMLElement, name: string): void {
  const value: unknown = optionNamed(this, name) && Reflect.get(this, name);
  if (value === '' || value === 0) Reflect.set(this, name, undefined);
  HTMLElement.prototype.removeAttribute.call(this, name);
}
