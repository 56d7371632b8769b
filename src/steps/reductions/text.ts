// Reductions as attributes write them: mean(delay), maxN(delay, 3), by(origin, where(max(delay), distance)).
import { isDefined, takesN } from './definitions.js';
import type { Reduction } from './reductions.js';

type Term = string | { type: string; terms: Term[] };

/** The options that a call can give, whatever its type. */
interface Arguments {
  type: string;
  selector?: Reduction;
  column?: string;
  lookup?: string;
  n?: number;
  reduction?: Reduction;
}

const TOKEN = /\s*(?:"([^"]*)"|'([^']*)'|([(),])|([^(),]+))\s*/gy;

/** Returns data still to be checked, or undefined if the brackets make no sense. */
export function parseReduction(text: string): unknown {
  const tokens = [...text.matchAll(TOKEN)].map(([, double, single, mark, word]) => ({
    mark,
    word: double ?? single ?? word?.trim(),
  }));
  let next = 0;
  const accept = (mark: string): boolean => {
    const isNext = tokens[next]?.mark === mark;
    if (isNext) next++;
    return isNext;
  };
  const readTerm = (): Term | undefined => {
    const word = tokens[next++]?.word;
    if (word === undefined || !accept('(')) return word;
    const terms: Term[] = [];
    while (!accept(')')) {
      const term = terms.length === 0 || accept(',') ? readTerm() : undefined;
      if (term === undefined) return undefined;
      terms.push(term);
    }
    return { type: word, terms };
  };
  const term = readTerm();
  return term === undefined || next < tokens.length ? undefined : toData(term);
}

function toData(term: Term | undefined): unknown {
  if (typeof term !== 'object') return term && { type: term };
  const { type, terms } = term;
  const [a, b] = terms;
  // An unknown name such as topN keeps its n, so that the check can suggest a known one.
  const hasN = isDefined(type) ? takesN(type) : type.endsWith('N');
  const takesTwo = hasN || type === 'where' || type === 'by';
  if (terms.length > (takesTwo ? 2 : 1)) return undefined;
  if (type === 'where') return { type, selector: toData(a), lookup: b };
  if (type === 'by') return { type, column: a, reduction: toData(b) };
  return { type, column: a, n: b === undefined ? b : Number(b) };
}

/** The call that stands for a reduction. It leaves out what only JSON can say, such as bins. */
export function writeReduction(reduction: Reduction): string {
  const { type, selector, column, lookup, n, reduction: inner } = reduction as Arguments;
  const terms = [selector, column, lookup, n, inner].flatMap((term) => {
    if (typeof term === 'object') return writeReduction(term);
    return typeof term === 'string' ? quotedIfNeeded(term) : (term ?? []);
  });
  return `${type}(${terms.join(', ')})`;
}

function quotedIfNeeded(name: string): string {
  if (!/^\s|\s$|[(),"']/.test(name)) return name;
  return name.includes('"') ? `'${name}'` : `"${name}"`;
}

/** A reduction's name in a tooltip or beside a colour bar. */
export function describeReduction(reduction: Reduction): string {
  switch (reduction.type) {
    case 'by':
      return reduction.reduction ? describeReduction(reduction.reduction) : 'count';
    case 'summary':
      return Object.keys(reduction.reductions)[0];
    case 'where':
      return `${reduction.lookup ?? 'row'} at ${describeReduction(reduction.selector)}`;
    default:
      return reduction.column === undefined ? reduction.type : `${reduction.type} ${reduction.column}`;
  }
}
