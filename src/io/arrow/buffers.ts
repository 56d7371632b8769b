import { DataType, type Data } from 'apache-arrow';

const VIEW_BYTES = 16;
const INLINE_BYTES = 12;

/** Arrow's reader takes buffers as they come. One that is too short would fail, or read as zeros, only when it is drawn. */
export function checkBuffers(data: Data, checked: WeakSet<Data>): void {
  if (checked.has(data)) return;
  checked.add(data);
  for (const part of [...data.children, ...(data.dictionary?.data ?? [])]) checkBuffers(part, checked);
  if (data.length > 0 && !holdsItsRows(data)) throw new Error('a column is shorter than its batch');
}

function holdsItsRows(data: Data): boolean {
  const { type, length, stride, values, valueOffsets, nullBitmap, children } = data;
  if (DataType.isNull(type) || DataType.isUnion(type)) return true;
  if (nullBitmap?.length > 0 && nullBitmap.length * 8 < length) return false;
  if (DataType.isStruct(type) || DataType.isFixedSizeList(type))
    return stride >= 0 && children.every((child) => child.length >= length * stride);
  if (valueOffsets)
    return rises(valueOffsets, length) && valueOffsets[length] <= (children[0] ?? values).length;
  if (DataType.isUtf8View(type) || DataType.isBinaryView(type)) return holdsItsViews(data);
  if (DataType.isDecimal(type) && ![32, 64, 128, 256].includes(type.bitWidth)) return false;
  return values.length >= (DataType.isBool(type) ? length / 8 : length * stride);
}

/** A view has a length, and then either the bytes, or their start, their buffer and their place in it. */
function holdsItsViews(data: Data): boolean {
  const { length, values, variadicBuffers } = data;
  if (values.length < length * VIEW_BYTES) return false;
  const views = new DataView(values.buffer, values.byteOffset, values.byteLength);
  for (let row = 0; row < length; row++) {
    const size = views.getUint32(row * VIEW_BYTES, true);
    if (size <= INLINE_BYTES) continue;
    const buffer = variadicBuffers[views.getUint32(row * VIEW_BYTES + 8, true)];
    if (!(views.getUint32(row * VIEW_BYTES + 12, true) + size <= buffer?.length) && data.getValid(row))
      return false;
  }
  return true;
}

function rises(offsets: ArrayLike<number | bigint>, length: number): boolean {
  for (let i = 0; i < length; i++) if (!(offsets[i] <= offsets[i + 1])) return false;
  return offsets[0] >= 0;
}
