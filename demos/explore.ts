import { DataType } from 'apache-arrow';
import 'pixelfold/elements';
import type { Reduction, View } from 'pixelfold';
import { acceptFiles, asFile } from './lib/drop.js';
import { geometryPanel, isGeometry, loadFirstLayer, showGeometry } from './lib/explore-geometry.js';
import { gridPanel, showGrid } from './lib/explore-grid.js';

const plot = document.querySelector('pf-plot')!;
const layer = document.querySelector('pf-points')!;
const form = document.querySelector<HTMLFormElement>('#rows form')!;
const [x, y, reduction, column, scale] = ['x', 'y', 'reduction', 'column', 'scale'].map(
  (name) => form.elements.namedItem(name) as HTMLSelectElement,
);
let numeric: string[] = [];
let categorical: string[] = [];

function offer(select: HTMLSelectElement, names: string[], preferred: string | undefined): void {
  select.replaceChildren(...names.map((name) => new Option(name, name, false, name === preferred)));
}

function apply(): void {
  offer(column, reduction.value === 'by' ? [...categorical, ...numeric] : numeric, column.value);
  column.parentElement!.hidden = reduction.value === 'count';
  layer.x = x.value;
  layer.y = y.value;
  layer.agg = {
    type: reduction.value,
    column: reduction.value === 'count' ? undefined : column.value,
  } as Reduction;
  plot.yScale = scale.value as View['yScale'];
}

form.addEventListener('change', ({ target }) => {
  if (target === reduction && reduction.value === 'by') column.value = '';
  apply();
  // A zoom into one pair of columns means nothing for another.
  if (target === x || target === y) plot.reset();
});

function showOnly(shown: HTMLElement): void {
  for (const panel of [form.parentElement!, gridPanel, geometryPanel]) panel.hidden = panel !== shown;
}

const open = acceptFiles(async (source, options) => {
  const grid = await showGrid(source, options);
  if (grid) {
    showOnly(gridPanel);
    return grid;
  }
  const { table, layers } = await loadFirstLayer(asFile(source), options);
  if (table.schema.fields.some((_, index) => isGeometry(table, index))) {
    await showGeometry(asFile(source), table, layers);
    showOnly(geometryPanel);
    return `${table.numRows.toLocaleString('en')} ${table.numRows === 1 ? 'geometry' : 'geometries'}`;
  }
  const {
    isInt,
    isFloat,
    isDecimal,
    isDate,
    isTimestamp,
    isUtf8,
    isLargeUtf8,
    isUtf8View,
    isDictionary,
    isBool,
  } = DataType;
  const namesOf = (...tests: ((type: DataType) => boolean)[]): string[] =>
    table.schema.fields.filter(({ type }) => tests.some((test) => test(type))).map(({ name }) => name);
  const plottable = namesOf(isInt, isFloat, isDecimal, isDate, isTimestamp);
  if (plottable.length === 0) throw new Error('This file has no column of numbers or times to plot.');
  numeric = plottable;
  categorical = namesOf(isUtf8, isLargeUtf8, isUtf8View, isDictionary, isBool);

  const firstX = numeric.find((name) => /^(x|lon|lng|long|longitude|date|time)$/i.test(name)) ?? numeric[0];
  offer(x, numeric, firstX);
  offer(
    y,
    numeric,
    numeric.find((name) => /^(y|lat|latitude)$/i.test(name)) ?? numeric.find((name) => name !== firstX),
  );
  reduction.value = 'count';
  layer.data = table;
  apply();
  plot.reset();
  showOnly(form.parentElement!);
  return `${table.numRows.toLocaleString('en')} rows, ${table.numCols} columns`;
});

document.querySelector('#sample')!.addEventListener('click', () => open('data/flights-200k.arrow'));

const folder = document.querySelector<HTMLInputElement>('#folder')!;
document.querySelector('#choose-folder')!.addEventListener('click', () => folder.click());
folder.addEventListener('change', () => {
  void open(new Map([...folder.files!].map((file) => [file.webkitRelativePath, file])));
  folder.value = '';
});

const address = document.querySelector<HTMLInputElement>('#address')!;
address.form!.addEventListener('submit', (event) => {
  event.preventDefault();
  void open(address.value.trim());
});
