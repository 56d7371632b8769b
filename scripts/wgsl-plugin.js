// Turns a .wgsl file into the Shader object of src/gpu/shader.ts. Reflecting here spares pages the parser.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
// The package's main file is CommonJS but declared a module, so Node cannot load it.
import { ResourceType, WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';
import { findHazards } from './wgsl-hazards.js';
import { globalsOf, renamed, shortenLocals, shortGlobals } from './wgsl-names.js';

const SHADERS = fileURLToPath(new URL('../shaders', import.meta.url));
const INCLUDE = /^#include "(.+)"$/gm;
const DECLARATION = /^(?:struct [^}]*\}|var<(?:uniform|storage)[^;]*;)/gm;

function parse(path) {
  const text = readFileSync(path, 'utf8').replaceAll('\r', '');
  const source = text.replace(INCLUDE, '').replace(/\/\/.*$/gm, '');
  return { includes: [...text.matchAll(INCLUDE)].map(([, file]) => join(SHADERS, file)), source, text };
}

/** Each field's path, offset, and whether it is a float. */
function fieldsOf(type, path = [], offset = 0) {
  if (!type.isStruct) return [[path, offset, /^(vec\d<?)?f/.test(type.getTypeName())]];
  return type.members.flatMap((member) =>
    fieldsOf(member.type, [...path, member.name], offset + member.offset),
  );
}

function structsIn(path) {
  const { includes, source } = parse(path);
  return [
    ...includes.flatMap(structsIn),
    ...(source.match(DECLARATION) ?? []).filter((text) => text.startsWith('struct')),
  ];
}

/** The buffers that this file itself declares, in order. */
function variablesOf(path, source) {
  const own = (source.match(DECLARATION) ?? []).filter((text) => text.startsWith('var'));
  const numbered = own.map((text, i) => `@group(0) @binding(${i}) ${text}`);
  const { uniforms, storage } = new WgslReflect([...new Set(structsIn(path)), ...numbered].join('\n'));
  return [...uniforms, ...storage]
    .sort((a, b) => a.binding - b.binding)
    .map(({ name, resourceType, access, type, size, stride, members }) =>
      resourceType === ResourceType.Uniform
        ? { name, type: 'uniform', size, fields: fieldsOf(type) }
        : {
            name,
            type: access === 'read_write' ? 'storage' : 'read-only-storage',
            size,
            // For a struct, the library gives its whole size as the stride.
            stride: members ? members.at(-1).stride : stride,
          },
    );
}

const WORD = /\w/;
const OPERATOR = /[-+*/%&|^=!<>]/;

/** A space stays only where two tokens would join. Buffers and directives keep their own lines, by which `link` finds them. */
const compact = (source) =>
  source
    .trim()
    .replace(/(?<=(\S))\s+(?=(\S))/g, (_, before, after) =>
      [WORD, OPERATOR].some((kind) => kind.test(before) && kind.test(after)) ? ' ' : '',
    )
    .replace(/,(?=[)}])|(?<=\d\.)0(?![\w])/g, '')
    .replace(/var<(uniform|storage)|(?<=^enable [^;]*;)/g, '\n$&');

/** A file and all that it includes. */
const filesOf = (path) => [...new Set([path, ...parse(path).includes.flatMap(filesOf)])];

const hazardsByText = new Map();

/** As esbuild's errors. One build bundles a shader several times, and checks it once. */
function hazardsIn(file) {
  const [text, ...included] = filesOf(file).map((path) => parse(path).text);
  const key = [text, ...included].join('\0');
  if (!hazardsByText.has(key)) hazardsByText.set(key, findHazards(text, included));
  return hazardsByText.get(key).map(({ line, message }) => ({
    text: message,
    location: { file, line, lineText: text.split('\n')[line - 1] },
  }));
}

/** No user's code is ever linked to the shaders in these folders. */
const CLOSED = /^(glyphs|reductions|image)[\\/]/;

/** A kernel joins files that do not include each other, so a function may use a name from any of them. */
function allNames() {
  const files = readdirSync(SHADERS, { recursive: true }).filter((name) => name.endsWith('.wgsl'));
  const textOf = (names) => names.map((name) => parse(join(SHADERS, name)).source).join('\n');
  const closed = textOf(files.filter((name) => CLOSED.test(name)).sort());
  const open = textOf(files.filter((name) => !CLOSED.test(name)));
  return { globals: new Set(globalsOf(`${closed}\n${open}`)), short: shortGlobals(closed, open) };
}

export const wgslPlugin = {
  name: 'wgsl',
  setup(builder) {
    const { globals, short } = allNames();
    builder.onLoad({ filter: /\.wgsl$/ }, ({ path }) => {
      const errors = hazardsIn(path);
      if (errors.length > 0) return { errors };
      const { includes, source } = parse(path);
      const shader = {
        name: basename(path, '.wgsl'),
        source: compact(renamed(shortenLocals(source, globals), short)),
        variables: variablesOf(path, source),
      };
      const imports = includes.map((file, i) => `import include${i} from ${JSON.stringify(file)};`).join('');
      const fields = JSON.stringify(shader).slice(1, -1);
      return {
        contents: `${imports} export default { ${fields}, includes: [${includes.map((_, i) => `include${i}`)}] };`,
        resolveDir: SHADERS,
      };
    });
  },
};
