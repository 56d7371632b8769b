// Just enough of WGSL's syntax for wgsl-hazards.js. wgsl_reflect's parser refuses some valid function bodies.

const TOKEN = /\/\/.*|#include.*|\s+|\d[\w.]*|\w+|&&|\|\||\+\+|--|->|(?:<<|>>|[-+*/%&|^<>=!])=?|[^]/y;
const TAKES_TEMPLATE = /^(vec\d|mat\dx\d|array|ptr|atomic|bitcast|var)$/;

/** Where the `<` at `start` is closed. */
function templateEnd(source, start) {
  let end = start;
  for (let depth = 0; end < source.length;) {
    depth += { '<': 1, '>': -1 }[source[end++]] ?? 0;
    if (depth === 0) break;
  }
  return end;
}

/** Tokens as `{ text, line }`. An opening bracket also has the `items` inside it, and a type includes its template. */
export function tokensOf(source) {
  const open = [[]];
  for (let at = 0, line = 1; at < source.length;) {
    TOKEN.lastIndex = at;
    let [text] = TOKEN.exec(source);
    if (TAKES_TEMPLATE.test(text) && source[at + text.length] === '<')
      text = source.slice(at, templateEnd(source, at + text.length));
    if (/^[([{]$/.test(text)) {
      const items = [];
      open.at(-1).push({ text, line, items });
      open.push(items);
    } else if (/^[)\]}]$/.test(text)) {
      if (open.length > 1) open.pop();
    } else if (!/^(\s|\/\/|#)/.test(text)) {
      open.at(-1).push({ text, line });
    }
    at += text.length;
    line += text.split('\n').length - 1;
  }
  return open[0];
}

/** The runs of tokens between separators. */
export function split(tokens, ...separators) {
  const runs = [[]];
  for (const token of tokens) {
    if (separators.includes(token.text)) runs.push([]);
    else runs.at(-1).push(token);
  }
  return runs.filter((run) => run.length > 0);
}

/** A list of tokens, and every list within it. */
export const listsIn = (tokens) => [tokens, ...tokens.flatMap(({ items }) => (items ? listsIn(items) : []))];

export const textOf = (tokens) =>
  tokens.map(({ text, items }) => (items ? `${text}${textOf(items)})` : text)).join(' ');

/** Without the brackets around a whole expression. */
export const unwrapped = (tokens) =>
  tokens.length === 1 && tokens[0].text === '(' ? unwrapped(tokens[0].items) : tokens;

/** Every call and constructor, as its name's token with `args`. */
export const callsIn = (tokens) =>
  listsIn(tokens).flatMap((list) =>
    list.flatMap((token, i) =>
      /^[a-z]/i.test(token.text) && list[i + 1]?.text === '('
        ? [{ ...token, args: split(list[i + 1].items, ',') }]
        : [],
    ),
  );

/** Members or parameters, as pairs of name and type. */
const typedNames = (tokens) =>
  split(tokens, ',').map((run) => {
    const colon = run.findIndex(({ text }) => text === ':');
    return [run[colon - 1]?.text, run[colon + 1]?.text ?? ''];
  });

/** The structs, functions and variables that some files declare outside any function. */
export function declarationsOf(tokens) {
  const [structs, functions, variables] = [new Map(), new Map(), new Map()];
  tokens.forEach(({ text }, i) => {
    const name = tokens[i + 1]?.text;
    if (text === 'struct') structs.set(name, typedNames(tokens[i + 2].items));
    if (text.startsWith('var<')) variables.set(name, { space: text, type: tokens[i + 3].text });
    if (text !== 'fn') return;
    const end = tokens.findIndex((token, j) => j > i && token.text === '{');
    functions.set(name, {
      parameters: typedNames(tokens[i + 2].items),
      result: tokens[end - 1].text,
      body: tokens[end].items,
      isVertexStage: tokens[i - 1]?.text === 'vertex',
    });
  });
  return { structs, functions, variables };
}
