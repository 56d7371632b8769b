// Has DuckDB put the rows in curve order. It cuts the curve into stretches that fit in memory, and sorts each in turn,
// so that a build which is killed loses little.
import { parquetMetadata } from 'hyparquet';
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { PixelfoldError } from '../../../core/errors.js';
import { clamp } from '../../../core/util.js';
import { crc32 } from '../../../io/crc32.js';
import type { Part, PartIndex } from '../../../sources/pyramid/format.js';
import { BlockWriter } from './blocks.js';
import { withKey } from './curve.js';
import { readParquet, search, sqlName, sqlText, type Duck } from './duckdb.js';
import { PARQUET_OPTIONS, type Numbered, type Survey } from './survey.js';
import type { Workspace } from './workspace.js';

/** Hover fetches all columns of a row group. DuckDB writes none of fewer rows than the least. */
const GROUP = { bytes: 250_000, leastRows: 2048, mostRows: 8192 };
/** Files aim at this share of their limit, since rows differ in size. */
const FILL = 0.7;
const FILES_A_STRETCH = 4;
/** The input's files are dealt out to the stretches in batches with about this many stretches' worth of rows. */
const STRETCHES_A_BATCH = 3;

export interface Build {
  duck: Duck;
  workspace: Workspace;
  numbered: Numbered;
  survey: Survey;
  fileSize: number;
}

export class Sorter {
  readonly #build: Build;
  readonly #fileRows: number;
  readonly #stretchRows: number;
  readonly #stretches: number;
  readonly #batches: [from: number, to: number][] = [];

  /** `stretchRows` must stay the same when a build is resumed, even with other memory. */
  constructor(build: Build, stretchRows: number) {
    this.#build = build;
    this.#fileRows = fileRowsOf(build);
    this.#stretchRows = stretchRows;
    this.#stretches = Math.ceil(build.numbered.rows / stretchRows);
    let rows = Infinity;
    for (const [file, length] of build.numbered.lengths.entries()) {
      if (rows >= STRETCHES_A_BATCH * stretchRows) {
        this.#batches.push([file, file]);
        rows = 0;
      }
      this.#batches[this.#batches.length - 1][1]++;
      rows += length;
    }
  }

  /** Writes each row to the files of its stretch. */
  async deal(onShare: (share: number) => void): Promise<void> {
    if (this.#stretches <= 1) return;
    const { duck, workspace, numbered, survey } = this.#build;
    const sample = this.#keyed(`FROM ${readParquet([survey.sample])}`);
    const places = (await duck.run(`SELECT key, row FROM (${sample}) ORDER BY key, row`)) as bigint[][];
    // The rows on one spot have one key, and are divided by their numbers.
    const stretch = search([...Array(this.#stretches).keys()], (i) => {
      const at = Math.floor((i * places.length) / this.#stretches);
      const [key, row] = places[at];
      return key === places[at - 1]?.[0] ? `key < ${key} OR key = ${key} AND row < ${row}` : `key < ${key}`;
    });
    // Each stretch has a row group in memory.
    const groupRows = clamp(Math.floor(this.#stretchRows / this.#stretches), GROUP.leastRows, 2 ** 17);
    await duck.run('SET partitioned_write_max_open_files = 200');
    for (const [batch, [from, to]] of this.#batches.entries()) {
      await workspace.once(`dealt-${batch}`, async () => {
        const folder = join(workspace.work, `batch-${batch}`);
        rmSync(folder, { recursive: true, force: true });
        await duck.run(
          `COPY (SELECT *, ${stretch} AS stretch FROM (${this.#keyed(numbered.query(from, to))})) TO ${sqlText(folder)}
          (FORMAT parquet, PARTITION_BY stretch, COMPRESSION uncompressed, DICTIONARY_SIZE_LIMIT 256, WRITE_BLOOM_FILTER false, ROW_GROUP_SIZE ${groupRows})`,
          (share) => onShare((batch + share) / this.#batches.length),
        );
      });
    }
  }

  /** The Parquet files in order. The next stretch is sorted while those of the last are in use. */
  async *parts(): AsyncGenerator<Part> {
    const start = (stretch: number): Promise<Part[]> | undefined => {
      const sorting = stretch < this.#stretches ? this.#sorted(stretch) : undefined;
      sorting?.catch(() => {});
      return sorting;
    };
    for (let stretch = 0, next = start(0); next;) {
      const parts = await next;
      next = start(++stretch);
      yield* parts;
    }
  }

  /** The columns are c0, c1, … and row here, so that no name of the user's is in the way. */
  #keyed(query: string): string {
    const { numbered, survey } = this.#build;
    const { sql } = numbered.source.access;
    const columns = survey.columns.map(({ name }, i) => `${sqlName(name)} AS c${i}`).join(', ');
    const [x, y] = [survey.curve.x, survey.curve.y].map(({ column }) => sql.value(column));
    return withKey(
      survey.curve,
      `SELECT ${columns}, ${sqlName(numbered.rowColumn)} AS row, ${x} AS x, ${y} AS y FROM (${query})`,
    );
  }

  async #sorted(stretch: number): Promise<Part[]> {
    const { duck, workspace, numbered } = this.#build;
    const folders = this.#batches
      .map((_, batch) => join(workspace.work, `batch-${batch}`, `stretch=${stretch}`))
      .filter(existsSync);
    const sort = async (): Promise<Part[]> => {
      const files = folders.flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
      if (this.#stretches > 1 && files.length === 0) return [];
      const rows = this.#stretches > 1 ? readParquet(files) : `(${this.#keyed(numbered.query())})`;
      const [[count]] = await duck.run(
        `CREATE OR REPLACE TEMP TABLE sorted AS SELECT * EXCLUDE (key) FROM ${rows} ORDER BY key, row`,
      );
      const parts = await this.#write(String(stretch).padStart(5, '0'), Number(count));
      await duck.run('DROP TABLE sorted');
      return parts;
    };
    const parts = await workspace.once(`sorted-${stretch}`, sort);
    for (const folder of folders) rmSync(folder, { recursive: true });
    return parts;
  }

  /** Writes the sorted table as files of even length, and halves any that turns out too large. */
  async #write(stretch: string, rows: number): Promise<Part[]> {
    const { duck, workspace, numbered, survey, fileSize } = this.#build;
    workspace.remove(`${stretch}-`);
    const blocks = new BlockWriter(workspace, fileSize);
    const columns = survey.columns.map(({ name }, i) => `c${i} AS ${sqlName(name)}`).join(', ');
    const groupRows = clamp(
      2 ** Math.floor(Math.log2(GROUP.bytes / survey.rowBytes)),
      GROUP.leastRows,
      GROUP.mostRows,
    );
    const evenRows = Math.ceil(rows / Math.ceil(rows / this.#fileRows));
    const parts: Part[] = [];
    for (let start = 0, most = evenRows; start < rows;) {
      const end = Math.min(start + most, rows);
      const path = `rows/${workspace.id}-${stretch}-${String(parts.length).padStart(4, '0')}.parquet`;
      const file = join(workspace.out, path);
      await duck.run(
        `COPY (SELECT ${columns}, row AS ${sqlName(numbered.rowColumn)} FROM (FROM sorted WHERE rowid >= ${start} AND rowid < ${end}))
        TO ${sqlText(file)} (${PARQUET_OPTIONS}, ROW_GROUP_SIZE ${groupRows}, USE_TMP_FILE false)`,
      );
      if (statSync(file).size <= fileSize) {
        parts.push({
          path,
          rows: end - start,
          index: blocks.json(`${stretch}-index`, indexOf(readFileSync(file))),
        });
        start = end;
        most = evenRows;
      } else if (end - start > 1) {
        most = Math.ceil((end - start) / 2);
      } else {
        throw new PixelfoldError('too-large', 'one row alone is larger than --file-size.');
      }
    }
    return parts;
  }
}

const fileRowsOf = ({ fileSize, survey }: Build): number =>
  Math.ceil((FILL * fileSize) / Math.max(survey.rowBytes, 4));

/** Sorting holds a stretch's rows and their keys about three times over. */
export function stretchRowsOf(build: Build): number {
  const { duck, survey } = build;
  const inMemory =
    32 +
    Math.max(1.5 * survey.rowBytes, 4 * survey.columns.length) +
    16 * survey.columns.filter(({ type }) => type === 'text').length;
  return Math.ceil(Math.min(duck.bytes / (3 * inMemory), FILES_A_STRETCH * fileRowsOf(build)));
}

function indexOf(file: Buffer): PartIndex {
  const footer = new Uint8Array(file.subarray(-8 - file.readUInt32LE(file.length - 8)));
  const groups = parquetMetadata(footer.buffer, { geoparquet: false }).row_groups.map((group) => ({
    rows: Number(group.num_rows),
    chunks: group.columns.map(({ meta_data: meta }): PartIndex['groups'][number]['chunks'][number] => {
      const offset = Number(meta!.dictionary_page_offset || meta!.data_page_offset);
      const length = Number(meta!.total_compressed_size);
      return [offset, length, crc32(file.subarray(offset, offset + length)), Number(meta!.num_values)];
    }),
  }));
  return { codec: 'SNAPPY', groups };
}
