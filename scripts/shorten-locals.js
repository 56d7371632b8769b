// Gives the parameters and local variables of WGSL functions short names, as a minifier does for JavaScript.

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
