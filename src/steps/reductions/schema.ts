import { MAX_CATEGORIES } from '../../core/table/categories.js';
import { isRecord, mapValues } from '../../core/util.js';
import {
  boolean,
  choice,
  column,
  fromJson,
  group,
  integer,
  looksLikeJson,
  number,
} from '../../core/options/types.js';
import {
  checkOptions,
  optional,
  required,
  type OptionType,
  type OptionPath,
  type Schema,
} from '../../core/options/schema.js';
import { parseReduction, writeReduction } from './text.js';
import type { By, Reduction, Selector } from './reductions.js';

const MAX_N = 256;

const SELECTORS = ['first', 'last', 'min', 'max', 'firstN', 'lastN', 'minN', 'maxN'] as const;
const TYPES = [
  'count',
  'any',
  'sum',
  'mean',
  'variance',
  'std',
  ...SELECTORS,
  'where',
  'by',
  'summary',
] as const;

type Type = (typeof TYPES)[number];

/** Those that a name and a column describe in full. */
const ONE_COLUMN = TYPES.filter((type) => !type.endsWith('N') && type !== 'where' && type !== 'summary');

/** A reduction of one of the allowed types. */
function oneOf<R extends Reduction>(
  allowed: readonly Type[],
  columnless: readonly Type[] = [],
): OptionType<R> {
  return {
    check(value, path) {
      if (!isRecord(value)) return path.expected('a reduction such as count() or mean("column")', value);
      const { type: name, ...options } = value;
      const type = choice(...allowed).check(name, path.at('type'));
      const schema = columnless.includes(type)
        ? { ...schemaOf(type), column: optional(column) }
        : schemaOf(type);
      const checked = { type, ...checkOptions(schema, options, path) } as R;
      if (checked.type === 'by') checkBy(checked, path);
      return checked;
    },
    fromText: (text) => (looksLikeJson(text) ? fromJson(text) : (parseReduction(text) ?? text)),
    toText: (value) => writeReduction(value as Reduction),
    control: {
      type: 'reduction',
      types: ONE_COLUMN.filter((type) => allowed.includes(type)),
      columnless: ['count', 'any', ...columnless],
    },
  };
}

const without = (...types: Type[]): Type[] => TYPES.filter((type) => !types.includes(type));

export const reduction = oneOf<Reduction>(TYPES);
export const selector = oneOf<Selector>(SELECTORS, ['first', 'last', 'firstN', 'lastN']);

const namedReductions: OptionType<Record<string, Reduction>> = {
  check(value, path) {
    if (!isRecord(value) || Object.keys(value).length === 0)
      return path.expected('an object of reductions', value);
    return mapValues(value, (each, name) => {
      const checked = oneOf(without('summary')).check(each, path.at(name));
      if (checked.type === 'by' && checked.reduction?.type === 'summary')
        path.at(name).fail('cannot hold another summary.');
      return checked;
    });
  },
  fromText: fromJson,
};

function schemaOf(type: Type): Schema {
  switch (type) {
    case 'count':
      return { column: optional(column), selfIntersect: optional(boolean) };
    case 'sum':
    case 'mean':
      return { column: required(column), selfIntersect: optional(boolean) };
    case 'any':
      return { column: optional(column) };
    case 'where':
      return { selector: required(selector), lookup: optional(column) };
    case 'summary':
      return { reductions: required(namedReductions) };
    case 'by':
      return {
        column: required(column),
        reduction: optional(oneOf(without('by'))),
        bins: optional(
          group({
            lower: required(number()),
            upper: required(number()),
            count: required(integer(1, MAX_CATEGORIES)),
          }),
        ),
        modulo: optional(integer(1, MAX_CATEGORIES)),
        offset: optional(integer()),
      };
    default:
      return { column: required(column), ...(type.endsWith('N') && { n: required(integer(1, MAX_N)) }) };
  }
}

function checkBy({ bins, modulo, offset, reduction: inner }: By, path: OptionPath): void {
  if (bins && modulo) path.fail('takes bins or modulo, not both.');
  if (offset !== undefined && !modulo) path.at('offset').fail('needs modulo.');
  if (bins && !(bins.lower < bins.upper)) path.at('bins').fail('needs lower below upper.');
  if (inner?.type === 'summary' && Object.values(inner.reductions).some(({ type }) => type === 'by')) {
    path.fail('cannot hold another by.');
  }
}
