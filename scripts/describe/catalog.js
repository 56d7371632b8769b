// Every step and element with its options. Defaults and limits come from the declarations as they run, and types and
// meanings from the compiler.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { bundle, root } from '../bundle.js';
import { createProgram } from '../declarations.js';
import { JsonTypes } from './json-types.js';

const PARTS = {
  elements: 'src/elements/index.ts',
  events: 'src/elements/events.ts',
  properties: 'src/elements/app/declared-options.ts',
  view: 'src/core/view.ts',
  steps: 'src/steps/built-in.ts',
  types: 'src/elements/app/types.ts',
  views: 'src/elements/app/views.ts',
  parameters: 'src/elements/app/parameters.ts',
  formats: 'src/elements/save/formats.ts',
  tiles: 'src/tiles/options.ts',
  files: 'src/io/file-options.ts',
};

async function running() {
  const outdir = join(root, '.site', 'catalog');
  await bundle({
    entryPoints: PARTS,
    packages: 'external',
    sourcemap: false,
    outdir,
    outExtension: { '.js': '.mjs' },
  });
  const load = async (name) => [name, await import(pathToFileURL(join(outdir, `${name}.mjs`)).href)];
  return Object.fromEntries(await Promise.all(Object.keys(PARTS).map(load)));
}

const isPublic = (symbol) =>
  !symbol.name.startsWith('#') &&
  symbol.declarations?.every(
    (node) =>
      !node.getSourceFile().fileName.includes('/node_modules/') &&
      !(
        ts.getCombinedModifierFlags(node) &
        (ts.ModifierFlags.Protected | ts.ModifierFlags.Private | ts.ModifierFlags.Override)
      ) &&
      !ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal'),
  );

export async function readCatalog(program = createProgram()) {
  const [live, checker] = [await running(), program.getTypeChecker()];
  const json = new JsonTypes(checker);
  const exportOf = (part, name) => {
    const symbol = checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(join(root, PARTS[part]))))
      .find((each) => each.name === name);
    return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  };
  const docsOf = (symbol) =>
    ts.displayPartsToString(symbol?.getDocumentationComment(checker)).replace(/\s+/g, ' ');
  const typeOf = (symbol) => checker.getTypeOfSymbol(symbol);
  const describe = (name, { presence, fallback, control }, symbol, type) => ({
    name,
    required: presence === 'required',
    fallback,
    control,
    // Options that are one in the source have the same.
    origin: symbol.declarations.map((node) => `${node.getSourceFile().fileName}:${node.getStart()}`)[0],
    docs: docsOf(symbol),
    json: json.of(type, control),
    text: json.textOf(type),
  });
  const schemaOptions = (schema, type) =>
    Object.entries(schema).map(([name, option]) => {
      const symbol = type.getProperty(name);
      return describe(name, option, symbol, typeOf(typeOf(symbol).getProperty('given')));
    });
  const schemaAt = (part, name) => schemaOptions(live[part][name], typeOf(exportOf(part, name)));

  const steps = Object.entries(live.steps).map(([name, { definition }]) => {
    // The phantom member of a builder, whose key is a symbol.
    const signature = typeOf(exportOf('steps', name))
      .getProperties()
      .find((member) => member.name.includes('SIGNATURE'));
    const options = typeOf(typeOf(signature).getNonNullableType().getProperty('options'));
    return { name, options: schemaOptions(definition.options, options) };
  });

  const elements = Object.entries(live.elements)
    .filter(([className]) => className.endsWith('Element'))
    .map(([className, elementClass]) => {
      const symbol = exportOf('elements', className);
      const type = checker.getDeclaredTypeOfSymbol(symbol);
      const inDocuments = live.properties.declaredOptions(elementClass, 'in documents');
      const options = [...live.properties.declaredOptions(elementClass)].map(([name, option]) => {
        const property = type.getProperty(name);
        if (!property) throw new Error(`${className} has no type for its option ${name}.`);
        return { ...describe(name, option, property, typeOf(property)), inDocuments: inDocuments.has(name) };
      });
      const members = type
        .getProperties()
        .filter((member) => isPublic(member) && !options.some(({ name }) => name === member.name))
        .map((member) => ({
          name: member.name,
          isMethod: Boolean(member.flags & ts.SymbolFlags.Method),
          docs: docsOf(member),
          text: json.textOf(typeOf(member)),
        }));
      return {
        className,
        tag: `pf-${className.slice(0, -7).toLowerCase()}`,
        docs: docsOf(symbol),
        options,
        members,
      };
    });

  const events = checker
    .getDeclaredTypeOfSymbol(exportOf('events', 'EventDetails'))
    .getProperties()
    .map((event) => ({ name: event.name, docs: docsOf(event), text: json.textOf(typeOf(event), true) }));
  const fileOptions = checker
    .getDeclaredTypeOfSymbol(exportOf('files', 'FileOptions'))
    .getProperties()
    .map((symbol) => describe(symbol.name, {}, symbol, typeOf(symbol)));

  return {
    steps,
    elements,
    events,
    fileOptions,
    frameOptions: schemaAt('view', 'viewSchema'),
    viewOptions: schemaAt('views', 'viewSchema'),
    layerOptions: schemaAt('views', 'layerSchema'),
    exportOptions: schemaAt('formats', 'exportSchema'),
    tileOptions: schemaAt('tiles', 'tileSchema'),
    ...live.types,
    PARAMETER_TYPES: live.parameters.PARAMETER_TYPES,
    definitions: json.definitions,
  };
}
