// Arrow's JavaScript reader knows neither run-end encoding nor list views, and refuses a whole file for one such column.
// So these are described to it as structs of their parts, and then made into dictionaries and lists.
import * as arrow from 'apache-arrow';
import { Footer } from 'apache-arrow/ipc/metadata/file';
import { BufferRegion, FieldNode, RecordBatch } from 'apache-arrow/ipc/metadata/message';
import { bitmap, setBit } from '../../core/table/arrow-builders.js';
import { floatsOf } from '../../core/table/arrow-column.js';
import { takeRows } from '../../core/table/take.js';
import { toTable } from '../../core/table/table.js';
import { joinBytes } from '../../core/util.js';
import { checkLimit } from '../limits.js';
import { LAYOUTS, markAsStructs } from './flatbuffers.js';
import { framed, padding, skipColumn } from './framing.js';
import { messagesIn, schemaHeaderOf } from './messages.js';

/** By column, the type that a struct stands for. */
export type Layouts = Map<number, number>;

/** The file as a stream that can be read. Undefined if it needs no change. */
export function asStructs(bytes: Uint8Array): { stream: Uint8Array; layouts: Layouts } | undefined {
  const found = schemaHeaderOf(bytes);
  if (!found) return undefined;
  const header = new Uint8Array(found.header);
  const layouts = markAsStructs(header, found.isFooter);
  if (layouts.size === 0) return undefined;
  const given = found.isFooter
    ? Footer.decode(header).schema
    : (arrow.Message.decode(header) as arrow.Message<arrow.MessageHeader.Schema>).header();
  const fields = given.fields.map((field, i) => {
    const layout = layouts.get(i);
    if (layout === undefined || layout === LAYOUTS.runEnds) return field;
    const places = layout === LAYOUTS.listView ? new arrow.Int32() : new arrow.Int64();
    const parts = ['offsets', 'sizes'].map((name) => new arrow.Field(name, places));
    return field.clone({ type: new arrow.Struct([...parts, ...field.type.children]) });
  });
  const parts = framed(arrow.Message.from(new arrow.Schema(fields, given.metadata)));
  for (const { message, bodyStart } of messagesIn(bytes)) {
    if (message.isSchema()) continue;
    const { bodyLength } = message;
    const own = message.isRecordBatch()
      ? arrow.Message.from(restated(message.header(), given, layouts), bodyLength)
      : message;
    parts.push(...framed(own), bytes.subarray(bodyStart, bodyStart + bodyLength), padding(bodyLength));
  }
  return { stream: joinBytes(parts), layouts };
}

/** Adds the nodes and the empty bitmaps that the structs need. The body stays as it is. */
function restated(batch: RecordBatch, { fields }: arrow.Schema, layouts: Layouts): RecordBatch {
  const nodes = [...batch.nodes];
  const buffers = [...batch.buffers];
  const noBitmap = new BufferRegion(0, 0);
  const at = { node: 0, buffer: 0, variadic: 0 };
  for (const [i, { type }] of fields.entries()) {
    if (layouts.get(i) === LAYOUTS.runEnds) buffers.splice(at.buffer, 0, noBitmap);
    else if (layouts.has(i)) {
      const places = new FieldNode(batch.length, 0);
      nodes.splice(at.node + 1, 0, places, places);
      buffers.splice(at.buffer + 1, 2, noBitmap, buffers[at.buffer + 1], noBitmap, buffers[at.buffer + 2]);
      at.node += 2;
      at.buffer += 4;
    }
    skipColumn(type, at, batch.variadicBufferCounts);
  }
  return new RecordBatch(batch.length, nodes, buffers, batch.compression, batch.variadicBufferCounts);
}

/** Gives each row its own value, in place of the structs. `check` is called for each of their parts. */
export function fromStructs(
  batch: arrow.RecordBatch,
  layouts: Layouts,
  check: (data: arrow.Data) => void,
  first?: arrow.RecordBatch,
): arrow.RecordBatch {
  const children = batch.data.children.map((data, i) => {
    if (!layouts.has(i)) return data;
    data.children.forEach(check);
    checkLimit('tableBytes', 8 * data.length);
    const expanded = layouts.get(i) === LAYOUTS.runEnds ? fromRuns(data) : fromViews(data);
    return first ? withType(expanded, first.schema.fields[i].type) : expanded;
  });
  const fields = batch.schema.fields.map((field, i) => field.clone({ type: children[i].type }));
  const data = arrow.makeData({ type: new arrow.Struct(fields), length: batch.numRows, children });
  return new arrow.RecordBatch(new arrow.Schema(fields, batch.schema.metadata), data);
}

/** Each dictionary type that is made has its own id, and the batches of a table must agree. */
function withType(data: arrow.Data, type: arrow.DataType): arrow.Data {
  if (String(type) !== String(data.type)) throw new Error('a column changes its type');
  const children = data.children.map((child, i) => withType(child, type.children[i].type));
  return data.clone(type, data.offset, data.length, data.nullCount, data.buffers, children);
}

const numbersOf = (data: arrow.Data): ArrayLike<number> => floatsOf(new arrow.Vector([data]));

const take = (values: arrow.Data, rows: Uint32Array): arrow.Data =>
  takeRows(toTable({ values: new arrow.Vector([values]) }), rows).data[0].children[0];

function fromRuns({ length, children: [runEnds, values] }: arrow.Data): arrow.Data {
  const ends = numbersOf(runEnds);
  const rows = new Uint32Array(length);
  for (let row = 0, run = 0; row < length; row++) {
    while (ends[run] <= row) run++;
    if (run >= ends.length || run >= values.length) throw new Error('a column is shorter than its batch');
    rows[row] = run;
  }
  return take(values, rows);
}

function fromViews(data: arrow.Data): arrow.Data {
  const { length, children } = data;
  const [offsets, sizes] = children.slice(0, 2).map(numbersOf);
  const items = children[2];
  const valueOffsets = new Int32Array(length + 1);
  const nullBitmap = bitmap(length);
  for (let row = 0; row < length; row++) {
    const size = data.getValid(row) ? sizes[row] : 0;
    if (data.getValid(row)) setBit(nullBitmap, row);
    if (size !== 0 && !(size > 0 && offsets[row] >= 0 && offsets[row] + size <= items.length))
      throw new Error('a list lies outside its values');
    checkLimit('rows', valueOffsets[row] + size);
    valueOffsets[row + 1] = valueOffsets[row] + size;
  }
  const rows = new Uint32Array(valueOffsets[length]);
  for (let row = 0; row < length; row++)
    for (let k = valueOffsets[row]; k < valueOffsets[row + 1]; k++)
      rows[k] = offsets[row] + k - valueOffsets[row];
  const child = take(items, rows);
  const type = new arrow.List(new arrow.Field('item', child.type, true));
  return arrow.makeData({ type, length, nullBitmap, valueOffsets, child });
}
