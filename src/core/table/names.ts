const simplify = (name: string): string => name.trim().normalize().toLowerCase();

/**
 * The names that `name` may mean: itself if it is there, or else those that differ only in case or padding. A
 * header that a file writes as a comment loses its mark, but may be spelled with it.
 */
export function matchingNames(name: string, names: readonly string[]): string[] {
  if (names.includes(name)) return [name];
  const simple = simplify(name);
  const matches = [...new Set(names.filter((other) => simplify(other) === simple))];
  const bare = name.replace(/^(#+|\/\/)/, '');
  return matches.length > 0 || bare === name ? matches : matchingNames(bare, names);
}

/** The indexes in `names` of those that any of `wanted` may mean. */
export function indexesOf(wanted: readonly string[] = [], names: readonly string[]): number[] {
  const matches = new Set(wanted.flatMap((name) => matchingNames(name, names)));
  return [...names.keys()].filter((i) => matches.has(names[i]));
}
