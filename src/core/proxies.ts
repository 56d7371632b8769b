// Vue's ref() and reactive() put a Proxy around an object and everything in it. Private fields cannot be read through
// one, and rows read through one are many times slower.

/** Gives a class's instances a type tag of their own, as typed arrays and Arrow tables have. Vue leaves those alone. */
export function tagInstances({ prototype }: { prototype: object }, tag: string): void {
  Object.defineProperty(prototype, Symbol.toStringTag, { value: tag, configurable: true });
}

/** The object behind a Proxy of Vue's. Any other value is returned as it is. */
export function withoutProxy<T>(value: T): T {
  const behind = typeof value === 'object' && (value as { __v_raw?: T } | null)?.__v_raw;
  return behind ? withoutProxy(behind) : value;
}
