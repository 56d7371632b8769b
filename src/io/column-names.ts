/** Numbers the copies of a name, as in `x`, `x 2`, and names a column that has none by its place. */
export function uniqueNames(given: readonly string[]): string[] {
  const names = new Set<string>();
  const copies = new Map<string, number>();
  given.forEach((own, i) => {
    const base = own || `column ${i + 1}`;
    let name = base;
    let copy = copies.get(base) ?? 1;
    while (names.has(name)) name = `${base} ${++copy}`;
    copies.set(base, copy);
    names.add(name);
  });
  return [...names];
}
