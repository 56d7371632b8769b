const simplify = (name: string): string => name.trim().normalize().toLowerCase();

/** The names that `name` may mean: itself if it is there, or else those that differ only in case or padding. */
export function matchingNames(name: string, names: readonly string[]): string[] {
  if (names.includes(name)) return [name];
  const simple = simplify(name);
  return [...new Set(names.filter((other) => simplify(other) === simple))];
}

/** The indexes in `names` of those that any of `wanted` may mean. */
export function indexesOf(wanted: readonly string[] = [], names: readonly string[]): number[] {
  const matches = new Set(wanted.flatMap((name) => matchingNames(name, names)));
  return [...names.keys()].filter((i) => matches.has(names[i]));
}
