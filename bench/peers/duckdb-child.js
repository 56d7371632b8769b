// What `pixelfold render` does, as DuckDB's queries: the bounds, and then a count for each pixel. It shades nothing.
import { DuckDBInstance } from '@duckdb/node-api';

const [path, width, height] = process.argv.slice(2);
const duckdb = await (await DuckDBInstance.create()).connect();
const file = `'${path.replaceAll("'", "''")}'`;
// A CSV file would otherwise be parsed twice.
const isCsv = path.endsWith('.csv');
if (isCsv) await duckdb.run(`CREATE TABLE loaded AS SELECT x, y FROM ${file}`);
const rows = isCsv ? 'loaded' : file;

const bounds = await duckdb.runAndReadAll(`SELECT min(x), max(x), min(y), max(y) FROM ${rows}`);
const [left, right, bottom, top] = bounds.getRows()[0];
const binOf = (column, low, high, size) =>
  `least(CAST(floor((CAST(${column} AS DOUBLE) - (${low}::DOUBLE)) * ${size / (high - low)}::DOUBLE) AS INTEGER), ${size - 1})`;
const pixel = `${binOf('y', bottom, top, height)} * ${width} + ${binOf('x', left, right, width)}`;
const result = await duckdb.run(
  `SELECT ${pixel} AS pixel, CAST(count(*) AS INTEGER) FROM ${rows} GROUP BY pixel`,
);
const counts = new Uint32Array(width * height);
for (let chunk; (chunk = await result.fetchChunk())?.rowCount > 0;) {
  const [pixels, values] = chunk.getColumns();
  pixels.forEach((at, i) => (counts[at] = values[i]));
}
console.log(counts.reduce((filled, count) => filled + Math.sign(count), 0));
