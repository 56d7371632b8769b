// Every layout of lines and areas becomes one run of vertices, with a gap after each line.
import type { Column } from '../../../core/table/column.js';
import { derive } from '../../../core/derived.js';
import { listsOf } from '../../../core/table/lists.js';
import { Numbers } from '../../../core/table/numbers.js';
import { RowMap } from '../../../core/table/row-map.js';
import type { Table } from '../../../core/table/table.js';
import { PixelfoldError, quote } from '../../../core/errors.js';
import type { Coordinate } from '../shared-options.js';
import { badLayout } from './columns.js';

export interface PathLayout {
  op: string;
  axis?: 0 | 1;
  group?: string;
  isolated?: boolean;
}

export interface Vertices {
  /** In the order in which the coordinates were given. */
  coordinates: Numbers[];
  rows?: RowMap;
  starts: Uint32Array;
  /** Whether lines run from row to row, rather than each within one row. */
  joinsRows?: boolean;
}

/** One coordinate of all lines. */
interface CoordinateReader {
  name: string;
  length(line: number): number;
  at(line: number, vertex: number): number;
}

const namesIn = (coordinate: Coordinate): string[] =>
  [coordinate].flat().filter((each) => typeof each === 'string');

/** What a coordinate's axis is called, and whether it holds times. */
export function describeCoordinate(
  table: Table,
  coordinate: Coordinate,
  op: string,
): { label: string; time: boolean } {
  const [first] = [coordinate].flat();
  if (typeof first !== 'string') return { label: '', time: first instanceof Date };
  const column = table.column(first, op);
  return {
    label: namesIn(coordinate).length > 1 ? '' : first,
    time: (listsOf(column)?.items ?? column).type === 'time',
  };
}

/** With `kept`, lines that run down the columns pass through only those rows. */
export function layOutPaths(
  table: Table,
  coordinates: Record<string, Coordinate>,
  { op, axis, group }: PathLayout,
  kept?: RowMap,
): Vertices {
  const given = Object.values(coordinates);
  const columns = given.flatMap(namesIn).map((name) => table.column(name, op));
  if (columns.length === 0) throw badLayout(op, 'at least one coordinate must name a column.');
  const hasLists = columns.some((column) => listsOf(column));
  const needsRows = hasLists || given.some((coordinate) => namesIn(coordinate).length === 0);
  if (axis === 0 && needsRows) throw badLayout(op, 'list columns and shared coordinates need axis: 1.');
  const byRow = axis === 1 || needsRows;
  if (byRow && group !== undefined) throw badLayout(op, 'group cannot go with one line a row.');

  if (
    !byRow &&
    !kept &&
    group === undefined &&
    given.every((coordinate) => namesIn(coordinate).length === 1)
  ) {
    return {
      coordinates: given.map((each) => table.numbers(namesIn(each)[0], op)),
      starts: Uint32Array.of(0, table.length),
      joinsRows: true,
    };
  }
  const ids = group === undefined ? undefined : table.column(group, op);
  return derive(
    [...columns, ids, kept].filter((each) => each !== undefined),
    JSON.stringify([coordinates, byRow]),
    () =>
      byRow
        ? linesAlongRows(table, coordinates, op)
        : { ...linesDownColumns(table, coordinates, rowsById(table.length, ids, kept), op), joinsRows: true },
  );
}

function linesAlongRows(table: Table, coordinates: Record<string, Coordinate>, op: string): Vertices {
  const readers = Object.entries(coordinates).map(([name, coordinate]): CoordinateReader => {
    if (typeof coordinate !== 'string') {
      const parts = coordinate.map((each) =>
        typeof each === 'string' ? table.numbers(each, op).values : Number(each),
      );
      const at = (row: number, i: number): number =>
        typeof parts[i] === 'number' ? parts[i] : parts[i][row];
      return { name, length: () => parts.length, at };
    }
    const lists = listsOf(table.column(coordinate, op));
    if (!lists || lists.items.type === 'text' || lists.items.type === 'other') {
      throw new PixelfoldError(
        'column-type',
        `${op}: with one line a row, column ${quote(coordinate)} must hold lists of numbers.`,
      );
    }
    const { starts, ends } = lists;
    const { values } = lists.items.numbers;
    return { name, length: (row) => ends[row] - starts[row], at: (row, i) => values[starts[row] + i] };
  });
  const lengthOf = (row: number): number => {
    const lengths = readers.map((reader) => reader.length(row));
    // Beside a shared coordinate, a missing list is a row with no line.
    const absent = Object.values(coordinates).some(
      (name) => typeof name === 'string' && lengths.includes(0) && table.column(name, op).at(row) === null,
    );
    if (absent) return 0;
    const other = lengths.findIndex((length) => length !== lengths[0]);
    if (other < 0) return lengths[0];
    throw new PixelfoldError(
      'invalid-input',
      `${op}: in row ${row}, x has ${lengths[0]} values but ${readers[other].name} has ${lengths[other]}.`,
    );
  };
  return joinLines(table.length, lengthOf, readers, (row) => row);
}

/** A line for each set of columns, and within it for each id. */
function linesDownColumns(
  table: Table,
  coordinates: Record<string, Coordinate>,
  { order, starts }: RowsById,
  op: string,
): Vertices {
  const sets = Math.max(...Object.values(coordinates).map((coordinate) => namesIn(coordinate).length));
  const groups = starts.length - 1;
  const rowOf = (line: number, vertex: number): number => order[starts[line % groups] + vertex];
  const readers = Object.entries(coordinates).map(([name, coordinate]) => {
    const columns = namesIn(coordinate).map((each) => table.numbers(each, op).values);
    if (columns.length !== 1 && columns.length !== sets) {
      throw badLayout(op, `${name} names ${columns.length} columns, but another coordinate names ${sets}.`);
    }
    return {
      at: (line: number, vertex: number) =>
        columns[Math.floor(line / groups) % columns.length][rowOf(line, vertex)],
    };
  });
  return joinLines(
    sets * groups,
    (line) => starts[(line % groups) + 1] - starts[line % groups],
    readers,
    rowOf,
  );
}

/** The rows of one id after another, and where each id's start. */
interface RowsById {
  order: Uint32Array;
  starts: Uint32Array;
}

/** A stable counting sort, so that each line keeps the order of its rows. */
function rowsById(length: number, ids: Column | undefined, kept: RowMap | undefined): RowsById {
  const { codes, labels } = ids?.categories ?? { labels: [null] };
  const count = kept?.length ?? length;
  const rowAt = (i: number): number => (kept ? kept.values[i] : i);
  const codeOf = (row: number): number =>
    codes && codes.values[row] >= 0 ? codes.values[row] : labels.length - 1;
  const starts = new Uint32Array(labels.length + 1);
  for (let i = 0; i < count; i++) starts[codeOf(rowAt(i)) + 1]++;
  for (let i = 0; i < labels.length; i++) starts[i + 1] += starts[i];
  const next = starts.slice();
  const order = new Uint32Array(count);
  for (let i = 0; i < count; i++) order[next[codeOf(rowAt(i))]++] = rowAt(i);
  return { order, starts };
}

export function joinLines(
  count: number,
  lengthOf: (line: number) => number,
  readers: Pick<CoordinateReader, 'at'>[],
  rowOf: (line: number, vertex: number) => number,
): Vertices {
  const starts = new Uint32Array(count + 1);
  for (let line = 0; line < count; line++) starts[line + 1] = starts[line] + lengthOf(line) + 1;
  const fill = <T extends Float64Array | Uint32Array>(values: T, at: CoordinateReader['at']): T => {
    for (let line = 0; line < count; line++) {
      for (let start = starts[line], i = start; i < starts[line + 1] - 1; i++)
        values[i] = at(line, i - start);
    }
    return values;
  };
  return {
    coordinates: readers.map(({ at }) => new Numbers(fill(new Float64Array(starts[count]).fill(NaN), at))),
    rows: new RowMap(fill(new Uint32Array(starts[count]), rowOf)),
    starts,
  };
}
