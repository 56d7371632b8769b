// The docs' tables of options. Each stands between two comments, and the first says whose options it has:
//   <!-- options: pf-histogram pf-bars, not pf-rule .limit -->
// After "not" come the steps, elements and single options whose rows are in another table.
import assert from 'node:assert';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as prettier from 'prettier';
import { root } from '../bundle.js';
import { kebabCase } from './manifest.js';

const TABLE = /(<!-- options: (.*?)(?:, not (.*?))? -->)[^]*?(<!-- \/options -->)/g;
const BY_CONTROL = {
  column: 'column',
  color: 'colour',
  colormap: 'colours',
  range: 'range',
  reduction: 'reduction',
};
const BY_DEFINITION = { '#/$defs/reduction': 'reduction', '#/$defs/selection': 'selection' };

const code = (value) =>
  `\`${typeof value === 'string' ? value : JSON.stringify(value).replaceAll(',', ', ')}\``;
const distinct = (items) => [...new Set(items)];

function wordsFor(json) {
  if (!json) return ['function'];
  if (json.anyOf) return distinct(json.anyOf.flatMap(wordsFor));
  if (json.enum) return json.enum.map(code);
  if (json.$ref) return [BY_DEFINITION[json.$ref]];
  const { type, minimum, maximum, properties } = json;
  if (type === 'object' && properties) {
    const names = Object.keys(properties);
    if (names.includes('type')) return [];
    return [names.includes('kind') ? 'grid' : names.length > 0 ? `\`{ ${names.join(', ')} }\`` : 'object'];
  }
  const limits =
    maximum !== undefined
      ? ` ${minimum} to ${maximum}`
      : minimum >= 0 && minimum !== Number.MIN_VALUE && minimum % 1 === 0
        ? ` from ${minimum}`
        : '';
  return [({ array: 'list', string: 'text', null: '`null`' }[type] ?? type ?? 'any') + limits];
}

function takes({ json, control }) {
  const kind = BY_CONTROL[control?.type];
  if (kind === 'column') return wordsFor(json).join(', ').replace('text', kind);
  // The compiler has its own order for choices.
  const words = json?.enum && control?.choices ? control.choices.map(code) : wordsFor(json);
  return kind ?? (words.join(', ') || 'reduction');
}

const defaultOf = ({ required, fallback }) =>
  required
    ? 'required'
    : fallback === undefined
      ? ''
      : fallback.type
        ? code(`${fallback.type}()`)
        : code(fallback);

/** An option without a comment shares the row, and the comment, of the one before it. */
function rowsOf(subjects, omitted) {
  const byOrigin = new Map();
  for (const { name, options } of subjects)
    for (const option of options.filter((each) => !omitted.has(each.origin) && !omitted.has(`.${each.name}`)))
      (
        byOrigin.get(option.origin) ??
        byOrigin.set(option.origin, { options: [option], owners: [] }).get(option.origin)
      ).owners.push(name);
  const rows = [];
  for (const row of byOrigin.values()) {
    if (row.options[0].docs) rows.push(row);
    else if (rows.length > 0) rows.at(-1).options.push(...row.options);
    else throw new Error(`The option ${row.options[0].name} of ${row.owners} needs a comment.`);
  }
  return rows;
}

function tableOf(subjects, omitted) {
  const areElements = subjects[0].name.startsWith('pf-');
  const label = (name) => code(areElements ? kebabCase(name) : name);
  const ownersOf = ({ owners }) =>
    owners.length === subjects.length
      ? 'All'
      : owners.map((name) => code(name.replace('pf-', ''))).join(', ');
  const cells = rowsOf(subjects, omitted).map((row) => {
    const each = (describe) =>
      (distinct(row.options.map(describe)).length > 1 ? row.options : row.options.slice(0, 1))
        .map(describe)
        .filter(Boolean)
        .join('; ');
    return [
      row.options.map(({ name }) => label(name)).join(', '),
      ownersOf(row),
      each(takes),
      each(defaultOf),
      row.options[0].docs,
    ];
  });
  const header = [areElements ? 'Attribute' : 'Option', 'Of', 'Takes', 'Default', 'Meaning'];
  const isShown = (_, column) => cells.some((row) => row[column] && row[column] !== 'All');
  return [header, header.map(() => '---'), ...cells]
    .map(
      (row) =>
        `| ${row
          .filter(isShown)
          .map((cell) => cell.replaceAll('|', '\\|'))
          .join(' | ')} |`,
    )
    .join('\n');
}

/** Each page of the docs as it should be, by its path, and the options that are in no table. */
export async function docsFor(catalog) {
  const {
    steps,
    elements,
    frameOptions,
    fileOptions,
    tileOptions,
    exportOptions,
    viewOptions,
    layerOptions,
  } = catalog;
  const others = {
    view: frameOptions,
    file: fileOptions,
    renderTiles: tileOptions,
    export: exportOptions,
    'app-view': viewOptions,
    'app-layer': layerOptions,
  };
  const all = [
    ...steps,
    ...elements.map(({ tag, options }) => ({ name: tag, options })),
    ...Object.entries(others).map(([name, options]) => ({ name, options })),
  ];
  const subjectOf = (wanted) =>
    all.find(({ name }) => name === wanted) ?? assert.fail(`The docs ask for the options of ${wanted}.`);
  const [pages, shown] = [new Map(), new Set()];
  for (const path of readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(root, 'docs', name))) {
    const text = readFileSync(path, 'utf8').replace(TABLE, (_, start, names, without = '', end) => {
      const omitted = new Set(
        without
          .split(' ')
          .flatMap((name) =>
            /^(\.|$)/.test(name) ? name : subjectOf(name).options.map(({ origin }) => origin),
          ),
      );
      const subjects = names.split(' ').map(subjectOf);
      for (const { options } of rowsOf(subjects, omitted))
        for (const { origin } of options) shown.add(origin);
      return `${start}\n\n${tableOf(subjects, omitted)}\n\n${end}`;
    });
    pages.set(path, await prettier.format(text, { ...(await prettier.resolveConfig(path)), filepath: path }));
  }
  const missing = all.flatMap(({ name, options }) =>
    options.filter(({ origin }) => !shown.has(origin)).map((option) => `${name}.${option.name}`),
  );
  return { pages, missing };
}
