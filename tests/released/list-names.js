// Builds the package, and prints its public names as JSON: by owner, a list with spaces between.
//
// names.json is that list for the releases so far. A release adds its new names with
//   node tests/released/list-names.js --add
// which removes none. With `--dist FOLDER`, a build inside the project is read in place of a new one.
import { execFileSync, spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { root } from '../../scripts/bundle.js';
import { buildDist } from '../../scripts/dist.js';
import { addPageNames } from './page-names.js';
import { addTypeNames } from './type-names.js';

const RELEASED = join(root, 'tests', 'released', 'names.json');
const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
const matches = (text, pattern) => [...text.matchAll(pattern)].map(([, name]) => name);

const found = new Map();
function add(owner, names) {
  if (names.length > 0) found.set(owner, new Set([...(found.get(owner) ?? []), ...names]));
}

async function addEntries(dist) {
  const manifest = readJson(root, 'package.json');
  const inDist = (path) =>
    /^(\.\/)?dist\//.test(path) ? join(dist, path.split('dist/')[1]) : join(root, path);
  const existing = (paths) =>
    Object.keys(paths).filter((key) => existsSync(inDist(paths[key].default ?? paths[key])));
  const { types, customElements, unpkg, jsdelivr } = manifest;
  add('exports of package.json', existing(manifest.exports));
  add('bin of package.json', existing(manifest.bin));
  add('fields of package.json', existing({ types, customElements, unpkg, jsdelivr }));

  const declarations = {};
  for (const [key, target] of Object.entries(manifest.exports)) {
    if (!target.types) continue;
    const entry = `pixelfold${key.slice(1)}`;
    const module = await import(pathToFileURL(inDist(target.default)).href);
    add(`exports of ${entry}`, Object.keys(module));
    declarations[entry] = inDist(target.types);
    if (key !== '.') continue;
    const engine = await module.createEngine({ backend: 'cpu' });
    add('keys of engine.stats()', Object.keys(engine.stats()));
    engine.destroy();
  }
  addTypeNames(declarations, add);
}

async function addElements(dist) {
  const elements = readJson(dist, 'custom-elements.json').modules.flatMap((module) => module.declarations);
  const tags = elements.map(({ tagName }) => tagName);
  add('tags', tags);
  for (const { tagName, events } of elements)
    add(
      `events of <${tagName}>`,
      events.map(({ name }) => name),
    );
  await addPageNames(dist, tags, add);

  // Many parts show only in some state of an element, so the code is searched for them too.
  const code = readdirSync(dist, { recursive: true })
    .filter((path) => /^(chunks.*|elements)\.js$/.test(path))
    .map((path) => readFileSync(join(dist, path), 'utf8'))
    .join('\n');
  add(
    'CSS parts',
    matches(code, /(?:\spart=|\.part\.add\()"([a-z -]+)/g)
      .join(' ')
      .split(/ +/)
      .filter(Boolean),
  );
  add('CSS custom properties', matches(code, /(--pf-[a-z-]+)/g));
}

/** The keys of an app document. Those of steps and reductions come from the schemas that check them at run time. */
function addDocumentKeys(path, schema) {
  if (typeof schema !== 'object' || schema === null) return;
  const { op, type } = schema.if?.properties ?? schema.properties ?? {};
  const tag = op ?? type;
  const tags = tag?.const ? [tag.const] : schema.if && tag?.enum;
  for (const own of tags && !path.endsWith('>') ? tags.map((each) => `${path}<${each}>`) : [path]) {
    const properties = Object.entries(schema.properties ?? {});
    add(
      `keys of ${own}`,
      properties.map(([name]) => name),
    );
    for (const [name, inner] of properties) addDocumentKeys(`${own}.${name}`, inner);
    for (const key of ['anyOf', 'oneOf', 'allOf', 'then', 'else', 'items', 'additionalProperties'])
      for (const inner of [schema[key]].flat()) addDocumentKeys(own, inner);
  }
}

/** The help leaves out many flags, so each command is stopped as it hands its flags to Node's parser. */
const PRINT_FLAGS = `import util from 'node:util';
  import { syncBuiltinESMExports } from 'node:module';
  util.parseArgs = ({ options }) => (console.log(Object.keys(options).join(' ')), process.exit());
  syncBuiltinESMExports();`;

function addCommands(dist) {
  const cli = join(dist, 'cli.js');
  const run = (...args) => execFileSync(process.execPath, args, { encoding: 'utf8' });
  const commands = matches(run(cli, '--help'), /^ {2}([a-z]+) {2}/gm);
  const works = (word) => spawnSync(process.execPath, [cli, word]).status === 0;
  add('commands', [...commands, ...['help', '--help', '-h', '--version'].filter(works)]);
  const hook = `data:text/javascript,${encodeURIComponent(PRINT_FLAGS)}`;
  for (const command of commands)
    add(
      `flags of pixelfold ${command}`,
      matches(run('--import', hook, cli, command), /(\S+)/g).map((flag) => `--${flag}`),
    );
}

const { values: flags } = parseArgs({ options: { add: { type: 'boolean' }, dist: { type: 'string' } } });
// Inside the project, where the package's dependencies can be found.
mkdirSync(join(root, '.site'), { recursive: true });
const dist = flags.dist ? resolve(flags.dist) : mkdtempSync(join(root, '.site', 'dist-'));
try {
  if (!flags.dist) await buildDist(dist);
  await addEntries(dist);
  await addElements(dist);
  const { $defs, ...document } = readJson(dist, 'app.schema.json');
  for (const [name, schema] of Object.entries({ document, ...$defs })) addDocumentKeys(name, schema);
  addCommands(dist);
} finally {
  if (!flags.dist) rmSync(dist, { recursive: true, force: true });
}

if (flags.add && existsSync(RELEASED))
  for (const [owner, names] of Object.entries(readJson(RELEASED))) add(owner, names.split(' '));
const lists = [...found.keys()].sort().map((owner) => [owner, [...found.get(owner)].sort().join(' ')]);
const text = `${JSON.stringify(Object.fromEntries(lists), null, 2)}\n`;
if (flags.add) writeFileSync(RELEASED, text);
else process.stdout.write(text);
