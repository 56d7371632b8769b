// Reductions as attributes write them: mean(delay), maxN(delay, 3), by(origin, where(max(delay), distance)).
import type { Reduction } from './reductions.js';

type Term = string | { type: string; terms: Term[] };

interface Parts {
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
  const accept = (mark: string): boolean => tokens[next]?.mark === mark && ++next > 0;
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
  const takesTwo = type === 'where' || type === 'by' || type.endsWith('N');
  if (terms.length > (takesTwo ? 2 : 1)) return undefined;
  if (type === 'where') return { type, selector: toData(a), lookup: b };
  if (type === 'by') return { type, column: a, reduction: toData(b) };
  return { type, column: a, n: b === undefined ? b : Number(b) };
}

/** The call that stands for a reduction. It leaves out what only JSON can say, such as bins. */
export function writeReduction(reduction: Reduction): string {
  const { type, selector, column, lookup, n, reduction: inner } = reduction as Parts;
  const terms = [selector, column, lookup, n, inner].flatMap((term) => {
    if (typeof term !== 'string') return typeof term === 'object' ? writeReduction(term) : (term ?? []);
    return /^\s|\s$|[(),"']/.test(term) ? (term.includes('"') ? `'${term}'` : `"${term}"`) : term;
  });
  return `${type}(${terms.join(', ')})`;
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
