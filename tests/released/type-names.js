// The names in a package's declaration files. A member is named by the way to it from an export, so it does not
// matter which file, base class or helper type declares it.
import ts from 'typescript';

/** How many members, arguments or results are followed from an export. */
const DEPTH = 3;
const HIDDEN = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;

const isForeign = (node) => node.getSourceFile().fileName.includes('/node_modules/');
const isPublic = ({ name, declarations = [] }) =>
  !/^(#|__|prototype$)/.test(name) &&
  !declarations.some((node) => isForeign(node) || ts.getCombinedModifierFlags(node) & HIDDEN);

/** `entries` has the declaration file of each entry point. `add(owner, names)` is given what is found. */
export function addTypeNames(entries, add) {
  const program = ts.createProgram(Object.values(entries), {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    strict: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const resolve = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const partsOf = (type) => (type.isUnion() ? type.types : [type]);

  const exported = new Map();
  for (const [entry, path] of Object.entries(entries)) {
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)));
    add(
      `declarations of ${entry}`,
      symbols.map(({ name }) => name),
    );
    for (const symbol of symbols)
      if (!exported.has(resolve(symbol)))
        exported.set(resolve(symbol), entry.endsWith('react') ? `react.${symbol.name}` : symbol.name);
  }

  /** A reduction is told from the others in its union by its `type`. */
  function tagsOf(type) {
    const tag = type.getProperty('type');
    const values = tag ? partsOf(checker.getTypeOfSymbol(tag)) : [];
    return values.filter((value) => value.isStringLiteral()).map(({ value }) => value);
  }

  function addMembers(path, type, depth, skipped = []) {
    const members = checker
      .getPropertiesOfType(type)
      .filter((member) => isPublic(member) && !skipped.includes(member.name));
    add(
      `members of ${path}`,
      members.map(({ name }) => name),
    );
    if (depth > 0)
      for (const member of members)
        visit(`${path}.${member.name}`, checker.getTypeOfSymbol(member), depth - 1);
  }

  function visit(path, given, depth) {
    const whole = checker.getNonNullableType(checker.getAwaitedType(given) ?? given);
    for (const type of partsOf(whole)) {
      if (type.isStringLiteral()) add(`values of ${path}`, [type.value]);
      if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) continue;
      // An exported type is listed under its own name.
      if (depth < DEPTH && covered.has(type.target ?? type)) continue;
      // So is an element, and a step's options are listed as those of its builder.
      if (type.getProperty('shadowRoot') || type.getProperty('op')) continue;
      if (checker.isArrayType(type) || checker.isTupleType(type)) {
        if (depth > 0) for (const item of checker.getTypeArguments(type)) visit(`${path}[]`, item, depth - 1);
        continue;
      }
      const tags = path === 'Reduction' ? tagsOf(type) : [];
      for (const name of tags.length > 0 ? tags.map((tag) => `${path}<${tag}>`) : [path])
        addMembers(name, type, depth);
      if (depth > 0) visitCalls(path, type.getCallSignatures(), depth);
    }
  }

  function visitCalls(path, signatures, depth) {
    for (const signature of signatures) {
      const types = signature.parameters.flatMap((parameter) => {
        const type = checker.getTypeOfSymbol(parameter);
        const isRest = parameter.valueDeclaration?.dotDotDotToken && checker.isTupleType(type);
        return isRest ? checker.getTypeArguments(type) : [type];
      });
      for (const [i, type] of types.entries())
        visit(`${path}(#${i + 1})`, checker.getBaseConstraintOfType(type) ?? type, depth - 1);
      // Steps, reductions and the module that `loadElements` gives are listed already.
      const result = signature.getReturnType();
      const isModule = checker.getAwaitedType(result)?.symbol?.flags & ts.SymbolFlags.ValueModule;
      if (!isModule && !result.getProperty('op') && !result.getProperty('type'))
        visit(`${path}()`, result, depth - 1);
    }
  }

  const covered = new Set(
    [...exported.keys()]
      .filter(({ flags }) => flags & ts.SymbolFlags.Type)
      .flatMap((symbol) => partsOf(checker.getDeclaredTypeOfSymbol(symbol))),
  );
  // Lit's own, which a class may override or not.
  const LIT = [
    'connectedCallback',
    'disconnectedCallback',
    'requestUpdate',
    'render',
    'properties',
    'styles',
  ];

  for (const [symbol, name] of exported) {
    if (name.startsWith('react.')) {
      const [signature] = checker.getTypeOfSymbol(symbol).getCallSignatures();
      const props = checker.getPropertiesOfType(checker.getTypeOfSymbol(signature.parameters[0]));
      const handlers = props.filter((prop) => /^on[A-Z]/.test(prop.name) && isPublic(prop));
      add(
        `handlers of ${name}`,
        handlers.map((prop) => prop.name),
      );
    } else if (symbol.flags & ts.SymbolFlags.Class) {
      const [instance, statics] = [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)];
      addMembers(`class ${name}`, statics, 0, LIT);
      addMembers(name, instance, instance.getProperty('shadowRoot') ? 0 : DEPTH, LIT);
      // An element's options take the values of the steps' options, so only its methods are followed.
      for (const member of instance.getProperties())
        if (member.flags & ts.SymbolFlags.Method && isPublic(member) && !LIT.includes(member.name))
          visit(`${name}.${member.name}`, checker.getTypeOfSymbol(member), DEPTH - 1);
      visitCalls(`new ${name}`, statics.getConstructSignatures(), DEPTH);
    } else {
      if (symbol.flags & ts.SymbolFlags.ValueModule)
        for (const member of checker.getExportsOfModule(symbol)) {
          add(`declarations of ${name}`, [member.name]);
          if (resolve(member).flags & ts.SymbolFlags.Type)
            visit(`${name}.${member.name}`, checker.getDeclaredTypeOfSymbol(resolve(member)), DEPTH);
        }
      if (symbol.flags & ts.SymbolFlags.Type) visit(name, checker.getDeclaredTypeOfSymbol(symbol), DEPTH);
      if (symbol.flags & ts.SymbolFlags.Value) visit(name, checker.getTypeOfSymbol(symbol), DEPTH);
    }
  }
}
