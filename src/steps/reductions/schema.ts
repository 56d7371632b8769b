// Reductions as the values of options.
import { checkGrouping, groupingSchema } from '../../core/grouping.js';
import {
  checkOptions,
  optional,
  required,
  type OptionPath,
  type OptionType,
  type Schema,
} from '../../core/options/schema.js';
import { choice, column, fromJson, looksLikeJson } from '../../core/options/types.js';
import { isRecord, mapValues } from '../../core/util.js';
import { isDefined, REDUCTION_TYPES, REDUCTIONS, takesN } from './definitions.js';
import { needsNumbers } from './measure.js';
import type { By, Reduction, Selector } from './reductions.js';
import { parseReduction, writeReduction } from './text.js';

type Type = Reduction['type'];

const TYPES: Type[] = [...REDUCTION_TYPES, 'where', 'by', 'summary'];
const SELECTORS = REDUCTION_TYPES.filter((type) => REDUCTIONS[type].measure.kind === 'select');
const COLUMNLESS = REDUCTION_TYPES.filter((type) => REDUCTIONS[type].options.column.presence === 'optional');

/** A selector that is asked only for its row needs no column, unless it ranks by value. */
const COLUMNLESS_SELECTORS = REDUCTION_TYPES.filter((type) => {
  const { measure } = REDUCTIONS[type];
  return measure.kind === 'select' && !needsNumbers({ ...measure, gives: 'row' });
});

/** Those that a name and a column describe in full. */
const ONE_COLUMN: Type[] = [...REDUCTION_TYPES.filter((type) => !takesN(type)), 'by'];

/** A reduction of one of the allowed types. Those in `columnless` may leave out a column that they otherwise need. */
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
      columnless: [...COLUMNLESS, ...columnless],
    },
  };
}

const anyBut = (excluded: Type): OptionType<Reduction> => oneOf(TYPES.filter((type) => type !== excluded));

export const reduction = oneOf<Reduction>(TYPES);
export const selector = oneOf<Selector>(SELECTORS, COLUMNLESS_SELECTORS);

const namedReductions: OptionType<Record<string, Reduction>> = {
  check(value, path) {
    if (!isRecord(value) || Object.keys(value).length === 0)
      return path.expected('an object of reductions', value);
    return mapValues(value, (each, name) => {
      const checked = anyBut('summary').check(each, path.at(name));
      if (checked.type === 'by' && checked.reduction?.type === 'summary')
        path.at(name).fail('cannot hold another summary.');
      return checked;
    });
  },
  fromText: fromJson,
};

const WRAPPER_OPTIONS = {
  where: { selector: required(selector), lookup: optional(column) },
  by: { column: required(column), reduction: optional(anyBut('by')), ...groupingSchema },
  summary: { reductions: required(namedReductions) },
};

function schemaOf(type: Type): Schema {
  return isDefined(type) ? REDUCTIONS[type].options : WRAPPER_OPTIONS[type];
}

function checkBy(by: By, path: OptionPath): void {
  checkGrouping(by, path);
  const inner = by.reduction;
  if (inner?.type === 'summary' && Object.values(inner.reductions).some(({ type }) => type === 'by'))
    path.fail('cannot hold another by.');
}
