// Shortens the names in WGSL, as a minifier does for JavaScript.

/** A number, a member, an attribute with its arguments or a name. Only the last is captured. */
const TOKEN = /\d[\w.]*|\.\s*\w+|@\w+(?:\([^)]*\))?|([A-Za-z_]\w*)/g;
const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

/** The names that a file declares outside its functions. */
export const globalsOf = (source) =>
  [...source.matchAll(/^(?:fn|struct|alias|const|override|var(?:<[^>]*>)?)\s+(\w+)/gm)].map(
    ([, name]) => name,
  );

function shortenIn(code, globals) {
  const declared = code.matchAll(/\b(?:let|var|const)\s+(\w+)|(\w+)\s*:/g);
  const locals = new Set([...declared].map(([, variable, parameter]) => variable ?? parameter));
  // A local that shadows a global or a built-in function keeps its name, since the name may mean both here.
  for (const name of locals)
    if (
      name === 'default' ||
      globals.has(name) ||
      !/^[a-z]/.test(name) ||
      new RegExp(`\\b${name}\\s*\\(`).test(code)
    )
      locals.delete(name);
  const names = [...code.matchAll(TOKEN)].map(([, name]) => name);
  const kept = new Set(names.filter((name) => !locals.has(name)));
  const free = [...LETTERS, ...LETTERS.toUpperCase()].filter((letter) => !kept.has(letter));
  if (locals.size > free.length) return code;
  const short = new Map([...locals].map((name, i) => [name, free[i]]));
  return code.replace(TOKEN, (token, name) => short.get(name) ?? token);
}

/** `source` has no comments, and only its top-level declarations start at the left margin. */
export const shortenLocals = (source, globals) =>
  source.replace(/^fn (?:.*\}\s*$|[^]*?^\})/gm, (code) => shortenIn(code, globals));

/**
 * Short names for the functions, structs and constants of `own`. Those that `others` mention stay as they are, and so do
 * those that are also a member's or a parameter's.
 */
export function shortGlobals(own, others) {
  const declared = [...own.matchAll(/^(?:fn|struct|const) (\w{4,})/gm)].map(([, name]) => name);
  const kept = new Set(['main', ...others.match(/\w+/g), ...own.match(/\w+(?=:)|(?<=\b(?:let|var) )\w+/g)]);
  const names = [...new Set(declared)].filter((name) => !kept.has(name));
  return new Map(names.map((name, i) => [name, `_${i.toString(36)}`]));
}

export const renamed = (source, names) => source.replace(/(?<![\w.])\w+/g, (name) => names.get(name) ?? name);
