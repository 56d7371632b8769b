// TypeScript's types as JSON Schema, as far as JSON can hold their values.
import ts from 'typescript';

const { TypeFlags: Is } = ts;
const NO_JSON =
  /^(ReadonlySignal|Date|URL|Blob|Response|ArrayBuffer(View)?|ArrayLike|HTMLElement|Map|\w+Array(?<!ReadonlyArray))$/;

export const ref = (name) => ({ $ref: `#/$defs/${name}` });

function anyOf(schemas) {
  const distinct = [
    ...new Map(schemas.filter(Boolean).map((schema) => [JSON.stringify(schema), schema])).values(),
  ];
  const constants = distinct.flatMap((schema) => schema.enum ?? []);
  const isBoolean = constants.includes(true) && constants.includes(false);
  const rest = constants.filter((value) => !isBoolean || typeof value !== 'boolean');
  const all = [
    ...(rest.length > 0 ? [{ enum: rest }] : []),
    ...(isBoolean ? [{ type: 'boolean' }] : []),
    ...distinct.filter((schema) => !schema.enum),
  ];
  return all.length > 1 ? { anyOf: all } : all[0];
}

export class JsonTypes {
  definitions = {};
  #checker;
  /** Those being written, so that a type which holds itself ends. */
  #open = [];

  constructor(checker) {
    this.#checker = checker;
  }

  /** Undefined if it has no JSON values. An option's control adds the limits of a number. */
  of(type, control) {
    const schema = this.#convert(type);
    if (schema?.type !== 'number' || !/^(number|integer)$/.test(control?.type)) return schema;
    const finite = (limit) => (Number.isFinite(limit) ? limit : undefined);
    return { type: control.type, minimum: finite(control.min), maximum: finite(control.max) };
  }

  /** Without the signals and `undefined` that every option allows. */
  textOf(type, whole = false) {
    const text = (each) =>
      this.#checker.typeToString(
        each,
        undefined,
        ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope,
      );
    if (whole || !type.isUnion()) return text(type);
    const parts = type.types.filter(
      (each) => each.symbol?.name !== 'ReadonlySignal' && !(each.flags & Is.Undefined),
    );
    return text(this.#checker.getUnionType(parts));
  }

  #convert(type) {
    const checker = this.#checker;
    const name = type.aliasSymbol?.name ?? type.symbol?.name;
    if (type.isUnion()) {
      const plain = checker.getUnionType(
        type.types.filter((each) => each.symbol?.name !== 'ReadonlySignal' && !(each.flags & Is.Undefined)),
      );
      if (plain.isUnion() && plain.types.length > 6 && plain.types.every((each) => each.getProperty('type')))
        return this.#shared('reduction', plain);
    }
    if (name === 'Selection' && !type.isUnion()) return this.#shared('selection', type);
    return this.#inline(type);
  }

  #shared(name, type) {
    if (!(name in this.definitions)) {
      this.definitions[name] = {};
      this.definitions[name] = this.#inline(type);
    }
    return ref(name);
  }

  #inline(type) {
    const checker = this.#checker;
    if (type.flags & (Is.Any | Is.Unknown)) return {};
    if (type.flags & Is.Null) return { type: 'null' };
    if (type.isLiteral()) return { enum: [type.value] };
    if (type.flags & Is.BooleanLiteral) return { enum: [checker.typeToString(type) === 'true'] };
    if (type.flags & Is.StringLike) return { type: 'string' };
    if (type.flags & Is.NumberLike) return { type: 'number' };
    if (type.isUnion()) return anyOf(type.types.map((each) => this.#convert(each)));
    if (type.symbol?.name === 'ArrayLike' || checker.isArrayType(type) || checker.isTupleType(type))
      return {
        type: 'array',
        items: anyOf(checker.getTypeArguments(type).map((each) => this.#convert(each))),
      };
    if (
      !(type.flags & (Is.Object | Is.Intersection)) ||
      NO_JSON.test(type.symbol?.name) ||
      type.getCallSignatures().length > 0
    )
      return undefined;
    if (this.#open.includes(type)) return { type: 'object' };
    this.#open.push(type);
    const members = type
      .getProperties()
      .map((member) => [
        member.name,
        this.#convert(checker.getTypeOfSymbol(member)),
        member.flags & ts.SymbolFlags.Optional,
      ]);
    const [index] = checker.getIndexInfosOfType(type);
    const others = index ? this.#convert(index.type) : false;
    this.#open.pop();
    if (members.some(([, schema, isOptional]) => !schema && !isOptional)) return undefined;
    return {
      type: 'object',
      properties: Object.fromEntries(members.filter(([, schema]) => schema)),
      required: members.filter(([, , isOptional]) => !isOptional).map(([name]) => name),
      additionalProperties: others,
    };
  }
}
