import { makeData, RecordBatch, Schema, Struct, Table } from 'apache-arrow';
import { withPartitions, type Partition } from '../../io/partitions.js';
import type { RowGroupFile } from '../../io/ranges.js';

function withoutColumns(length: number): Table {
  const schema = new Schema([]);
  return new Table(schema, new RecordBatch(schema, makeData({ type: new Struct([]), length, children: [] })));
}

function rangeOf({ value }: Partition): [number, number] | undefined {
  if (value === null) return [Infinity, -Infinity];
  return typeof value === 'number' ? [value, value] : undefined;
}

/** A file with its partition columns, for which nothing has to be read. */
export function partitioned(file: RowGroupFile, partitions: Partition[]): RowGroupFile {
  const find = (name: string): Partition | undefined => partitions.find((each) => each.name === name);
  return {
    ...file,
    empty: withPartitions(file.empty, partitions),
    rangesOf(name) {
      const partition = find(name);
      return partition ? file.lengths.map(() => rangeOf(partition)) : file.rangesOf(name);
    },
    async read(group, names, signal) {
      const own = names.filter((name) => !find(name));
      const table =
        own.length > 0 ? await file.read(group, own, signal) : withoutColumns(file.lengths[group]);
      return withPartitions(
        table,
        names.flatMap((name) => find(name) ?? []),
      );
    },
  };
}
