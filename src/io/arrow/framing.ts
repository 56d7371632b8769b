// For making a stream from parts of a file.
import { DataType, Message, UnionMode } from 'apache-arrow';
import { CONTINUATION } from './messages.js';

export const padding = (length: number): Uint8Array => new Uint8Array(-length & 7);

/** Moves `at` past one column in a batch's lists of nodes, buffers and variadic counts. */
export function skipColumn(
  type: DataType,
  at: { node: number; buffer: number; variadic: number },
  variadic: number[],
): void {
  at.node++;
  if (DataType.isUtf8View(type) || DataType.isBinaryView(type)) at.buffer += 2 + variadic[at.variadic++];
  else if (DataType.isUnion(type)) at.buffer += type.mode === UnionMode.Dense ? 2 : 1;
  else if (DataType.isStruct(type) || DataType.isFixedSizeList(type)) at.buffer += 1;
  else if (
    [DataType.isUtf8, DataType.isLargeUtf8, DataType.isBinary, DataType.isLargeBinary].some((is) => is(type))
  )
    at.buffer += 3;
  else if (!DataType.isNull(type)) at.buffer += 2;
  for (const child of DataType.isDictionary(type) ? [] : (type.children ?? []))
    skipColumn(child.type, at, variadic);
}

export function framed(message: Message): Uint8Array[] {
  const header = Message.encode(message);
  const prefix = Int32Array.of(CONTINUATION, header.length + padding(header.length).length);
  return [new Uint8Array(prefix.buffer), header, padding(header.length)];
}
