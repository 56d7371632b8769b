import { readFileSync } from 'node:fs';
import { loadTable } from '../../src/io/load-table.js';
import { toTable } from '../../src/core/table/table.js';

export const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
export const bytesOf = (text) => (typeof text === 'string' ? Buffer.from(text) : text);

export const tableOf = async (source, options) => toTable(await loadTable(bytesOf(source), options));

export async function rowsOf(source, options) {
  const table = await tableOf(source, options);
  return Array.from({ length: table.length }, (_, i) => table.row(i));
}

export async function columnsOf(source, options) {
  const table = await tableOf(source, options);
  const valuesOf = (name) => Array.from({ length: table.length }, (_, i) => table.column(name, 'test').at(i));
  return Object.fromEntries(table.names.map((name) => [name, valuesOf(name)]));
}

/** The error of a load that must fail. */
export const failureOf = (loading) =>
  loading.then(
    () => ({ message: 'It did not fail.' }),
    ({ name, code, message }) => ({ name, code, message }),
  );
