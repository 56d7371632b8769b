import { DataType, MetadataVersion, type Field, type Schema } from 'apache-arrow';
import { uniqueNames } from '../column-names.js';
import { FileError } from '../file-error.js';

const hasUnion = ({ type }: Field): boolean =>
  DataType.isUnion(type) || Boolean(type.children?.some(hasUnion));

/** Makes up for what Arrow's JavaScript reader cannot do. The schema is changed in place, since the reader holds it. */
export function usableSchema(schema: Schema): Schema {
  const { fields, metadataVersion } = schema;
  // Such a union has one more buffer, which the reader would take for the next.
  if (metadataVersion < MetadataVersion.V5 && fields.some(hasUnion))
    throw new FileError('bad-file', 'it has a union from before Arrow 1.0, which is not supported.');
  const names = fields.map(({ name }) => name);
  if (new Set(names).size < names.length)
    uniqueNames(names).forEach((name, i) => (fields[i] = fields[i].clone({ name })));
  return schema;
}
