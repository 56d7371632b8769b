// Settles what 1,234 and 03/02/2001 mean: by the options, else by the column's other cells, else by the other columns.
import { quote, suggest } from '../../core/errors.js';
import type { CellColumn } from './cell-column.js';
import { FileError } from '../file-error.js';
import type { CellType, DateOrder, DecimalMark, FileOptions } from '../file-options.js';
import { matchingNames } from '../../core/table/names.js';

/** The `types` option, by the file's own names. */
export function declaredTypes(names: string[], { types = {} }: FileOptions): Map<string, CellType> {
  return new Map(
    Object.entries(types).map(([name, type]) => {
      const matches = matchingNames(name, names);
      if (matches.length === 1) return [matches[0], type];
      const problem =
        matches.length > 1
          ? `could be ${matches.map(quote).join(' or ')}.`
          : `it lacks. ${suggest(name, names)}`;
      throw new FileError('unknown-column', `the option types names column ${quote(name)}, which ${problem}`);
    }),
  );
}

const only = <T>(values: Iterable<T>): T | undefined => {
  const distinct = new Set(values);
  return distinct.size === 1 ? [...distinct][0] : undefined;
};

const marksShown = ({ numbers }: CellColumn): DecimalMark[] => Object.keys(numbers.shown) as DecimalMark[];

/** What to do with a column: nothing, read it again in another way, or leave it as text for this reason. */
type Correction = undefined | Pick<FileOptions, 'decimal' | 'dateOrder'> | string;

/** Whether its own cells leave open how it is to be read. */
export function dependsOnOthers(column: CellColumn, delimiter: string): boolean {
  const { kind, numbers, times } = column;
  if (kind === 'time') return times.unclear !== undefined && times.orders.length > 1;
  if (kind !== 'number' || numbers.mark) return false;
  if (delimiter === ',' && numbers.shown[','] !== undefined) return true;
  return Object.keys(numbers.unclear).length > 0 && marksShown(column).length === 0;
}

/** What a file's columns have shown so far. */
export class Conventions {
  readonly #delimiter: string;
  readonly #marks: Set<DecimalMark>;
  readonly #order?: DateOrder;

  constructor(columns: CellColumn[], delimiter: string) {
    this.#delimiter = delimiter;
    this.#marks = new Set(columns.filter(({ kind }) => kind === 'number').flatMap(marksShown));
    this.#order = only(
      columns.flatMap(({ kind, times }) =>
        kind === 'time' && times.orders.length === 1 && !times.mayBeCode ? times.orders : [],
      ),
    );
  }

  correctionFor(column: CellColumn): Correction {
    if (column.kind === 'number' && !column.numbers.mark) return this.#onNumbers(column);
    return column.kind === 'time' ? this.#onTimes(column) : undefined;
  }

  #onNumbers(column: CellColumn): Correction {
    const { shown, unclear, assumed, suggestsThousands } = column.numbers;
    const delimiter = this.#delimiter;
    const advice = 'Set the option decimal to the decimal mark, "." or ",".';
    if (delimiter === ',' && shown[','] !== undefined && this.#marks.has('.'))
      return `${quote(shown[','])} needs a decimal comma, and other cells a decimal point. ${advice}`;
    const example = unclear[','] ?? unclear['.'];
    if (example === undefined) return undefined;
    const own = marksShown(column);
    // Spreadsheets separate cells with semicolons where the comma is the decimal mark.
    const isPointByDefault =
      own.length < 2 &&
      unclear[','] === undefined &&
      (delimiter === ',' || (delimiter !== ';' && this.#marks.size === 0 && !suggestsThousands));
    const mark = only(own.length > 0 ? own : this.#marks) ?? (isPointByDefault ? '.' : undefined);
    // In a file of commas, "1,2" in another column may be a list, which is too little evidence to read 40.123 as 40123.
    const isTooWeak = mark === ',' && own.length === 0 && isPointByDefault && !suggestsThousands;
    if (mark && !isTooWeak) return only(assumed) === mark ? undefined : { decimal: mark };
    const [decimal, thousands] = ['.', ''].map((sign) => Number(example.replace(/[.,]/, sign)));
    return `${quote(example)} could be ${decimal} or ${thousands}. ${advice}`;
  }

  #onTimes({ times: { orders, unclear, assumed, mayBeCode } }: CellColumn): Correction {
    if (unclear === undefined) return undefined;
    const order = only(orders) ?? orders.find((each) => each === this.#order);
    if (order && !mayBeCode)
      return [...assumed].every((each) => each === order) ? undefined : { dateOrder: order };
    const problem = order ? 'may or may not be a date' : 'does not show the order of day, month and year';
    return `${quote(unclear)} ${problem}. Set the option dateOrder to ${orders.map(quote).join(' or ')}.`;
  }
}

/**
 * Calls `read`, which gives every cell to the columns that it is passed, until all are settled. Reading again the few
 * columns that need it costs less than keeping every cell as a string. `witnesses` then gives any further columns, which
 * may settle the first.
 */
export async function readColumns(
  columns: CellColumn[],
  delimiter: string,
  read: (pending: CellColumn[]) => Promise<void>,
  witnesses = (): CellColumn[] => [],
): Promise<void> {
  const readUntilSettled = async (pending: CellColumn[]): Promise<void> => {
    for (; pending.length > 0; pending = pending.filter(({ needsRereading }) => needsRereading)) {
      for (const column of pending) column.needsRereading = false;
      await read(pending);
    }
  };
  await readUntilSettled(columns);
  const others = witnesses();
  await readUntilSettled(others);
  const all = [...columns, ...others];
  const conventions = new Conventions(all, delimiter);
  for (const column of all) {
    const correction = conventions.correctionFor(column);
    if (typeof correction === 'string') column.rereadAsText(correction);
    else if (correction) column.rereadWith(correction);
  }
  await readUntilSettled(all.filter(({ needsRereading }) => needsRereading));
}

/** Such a column is drawn like any other, so no error would ever show its warning. */
export function warnOfCenturies(columns: Iterable<CellColumn>): void {
  for (const { name, centuryWarning } of columns)
    if (centuryWarning) console.warn(`Pixelfold: in column ${quote(name)}, ${centuryWarning}`);
}
