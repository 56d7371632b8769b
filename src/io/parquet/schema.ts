// Parquet's schema as Arrow's lists and structs, with the levels that say where their values begin and which are null.
import { DataType, type Field } from 'apache-arrow';
import { parquetSchema, type FileMetaData, type SchemaTree } from 'hyparquet';
import { EXTENSION, type Metadata } from '../../core/table/metadata.js';
import { arrowFieldsOf, valueTypeOf } from './arrow-schema.js';
import type { Element } from './footer.js';
import { fieldMetadata, fileMetadata, isGeoColumn } from './metadata.js';

/** The levels at which a list has an item. At the top, where the items are rows, both are 0. */
export interface Items {
  repetition: number;
  definition: number;
}

interface Common {
  name: string;
  metadata: Metadata;
  /** Those of the nearest list around it. It has a value, or a null, for each of them. */
  within: Items;
  /** The least definition level at which it is not null. */
  definition: number;
}

export interface Leaf extends Common {
  kind: 'leaf';
  element: Element;
  /** Its type in the file's Arrow schema. */
  original?: DataType;
}

export type Node =
  | Leaf
  | (Common & { kind: 'struct'; children: Node[] })
  | (Common & { kind: 'list'; children: [item: Node] });

export const leavesIn = (node: Node): Leaf[] =>
  node.kind === 'leaf' ? [node] : node.children.flatMap(leavesIn);

const isRepeated = ({ element }: SchemaTree): boolean => element.repetition_type === 'REPEATED';

/** Where a field lies: in which list, and under how many fields that may be absent. */
type Place = Pick<Common, 'within' | 'definition'>;

function itemPlace({ within, definition }: Place): Place {
  const items = { repetition: within.repetition + 1, definition: definition + 1 };
  return { within: items, definition: items.definition };
}

/** Old writers make a list by marking a field as repeated. */
function fieldNode(tree: SchemaTree, place: Place, original?: Field): Node {
  if (isRepeated(tree)) {
    const item = { ...valueNode(tree, itemPlace(place)), name: 'element' };
    return { kind: 'list', name: tree.element.name, metadata: new Map(), ...place, children: [item] };
  }
  const definition = place.definition + Number(tree.element.repetition_type !== 'REQUIRED');
  return valueNode(tree, { ...place, definition }, original);
}

/** One value of a field. `place` already counts the field's own levels. */
function valueNode(tree: SchemaTree, place: Place, original?: Field): Node {
  const { element, children } = tree;
  const common = { name: element.name, metadata: fieldMetadata(element, new Map()), ...place };
  if (children.length === 0) {
    if (!element.type) throw new Error('a column has no known type');
    return { kind: 'leaf', ...common, element, original: original?.type };
  }
  const parts: Field[] = valueTypeOf(original?.type)?.children ?? [];
  const isCollection = /^(LIST|MAP)/.test(element.converted_type ?? '');
  if (isCollection && children.length === 1 && isRepeated(children[0]))
    return { kind: 'list', ...common, children: [itemNode(tree, itemPlace(place), parts[0])] };
  return {
    kind: 'struct',
    ...common,
    children: children.map((child, i) => fieldNode(child, place, parts[i])),
  };
}

/** By the rules for backward compatibility in Parquet's LogicalTypes.md. A map is a list of its entries. */
function itemNode({ element, children: [repeated] }: SchemaTree, place: Place, original?: Field): Node {
  const { children } = repeated;
  if (element.converted_type !== 'LIST' && children.length === 2) {
    const members = ['key', 'value'].map((name, i) => ({
      ...fieldNode(children[i], place, original?.type.children?.[i]),
      name,
    }));
    return { kind: 'struct', name: 'element', metadata: new Map(), ...place, children: members };
  }
  const isItem =
    children.length !== 1 ||
    isRepeated(children[0]) ||
    ['array', `${element.name}_tuple`].includes(repeated.element.name);
  return isItem ? valueNode(repeated, place, original) : fieldNode(children[0], place, original);
}

/** A column, with the part of the file's schema that holds it alone. */
export type ParquetColumn = Node & { schema: SchemaTree; isGeometry: boolean };

export function columnsOf(footer: FileMetaData): ParquetColumn[] {
  const root = parquetSchema(footer);
  const originals = arrowFieldsOf(footer);
  const file = fileMetadata(footer);
  const top = { within: { repetition: 0, definition: 0 }, definition: 0 };
  return root.children.map((tree) => {
    const { element } = tree;
    const original = originals.get(element.name);
    const metadata = fieldMetadata(element, file, original);
    const isGeometry =
      isGeoColumn(element.name, file) || /^(geoarrow|ogc)\./.test(metadata.get(EXTENSION) ?? '');
    return { ...fieldNode(tree, top, original), metadata, isGeometry, schema: { ...root, children: [tree] } };
  });
}

export const isOrdered = ({ original }: Leaf): boolean =>
  DataType.isDictionary(original) && original.isOrdered;
