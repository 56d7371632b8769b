// Parquet has no zones, durations or ordered categories. Writers that start from Arrow keep its schema in the footer.
import { DataType, type Field } from 'apache-arrow';
import type { FileMetaData } from 'hyparquet';
import { CONTINUATION, decodeMessage } from '../arrow/messages.js';

export const ARROW_SCHEMA = 'ARROW:schema';

/** The field that each column had in Arrow. The file reads without them, so a schema that cannot be read is passed over. */
export function arrowFieldsOf({ key_value_metadata: entries }: FileMetaData): Map<string, Field> {
  const encoded = entries?.find(({ key }) => key === ARROW_SCHEMA)?.value;
  if (!encoded) return new Map();
  try {
    const bytes = Uint8Array.from(atob(encoded), (char) => char.charCodeAt(0));
    const start = new DataView(bytes.buffer).getInt32(0, true) === CONTINUATION ? 8 : 4;
    const message = decodeMessage(bytes.subarray(start));
    const fields: Field[] = message.isSchema() ? message.header().fields : [];
    return new Map(fields.map((field) => [field.name, field]));
  } catch {
    return new Map();
  }
}

export const valueTypeOf = (type: DataType | undefined): DataType | undefined =>
  DataType.isDictionary(type) ? type.dictionary : type;
