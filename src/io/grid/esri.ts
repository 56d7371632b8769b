// Esri's ASCII grids: some lines of keys and numbers, and then the cells from the top row down.
import { quote } from '../../core/errors.js';
import type { TaskOptions } from '../../core/task.js';
import type { GridInput } from '../../core/values.js';
import { checkLimit } from '../limits.js';
import { reportAndPause } from '../source.js';
import { encodingOf } from '../text/encoding.js';
import { affine } from './placement.js';
import { gridOf } from './raster.js';
import type { GridReader } from './types.js';

const CELLS_PER_PAUSE = 2 ** 19;
const KEY = /^(ncols|nrows|[xy]ll(corner|center)|cellsize|d[xy]|nodata(_value)?)$/;

/** ArcGIS writes the decimal mark of its locale. Undefined if the word is no number. */
function toNumber(word: string): number | undefined {
  const value = Number(word) || Number(word.replace(',', '.'));
  if (!Number.isNaN(value)) return value;
  return /^([+-]?nan|null)$/i.test(word) ? NaN : undefined;
}

async function readCells(bytes: Uint8Array, options: TaskOptions): Promise<GridInput> {
  checkLimit('stringBytes', bytes.length);
  const text = encodingOf(bytes.subarray(0, 1024), []).decode(bytes);
  // eslint-disable-next-line no-control-regex -- DOS ends a file with Ctrl-Z.
  const words = /[^\s\x1a]+/g;
  const next = (): string | undefined => words.exec(text)?.[0];
  const numberIn = (word = ''): number => {
    const value = word ? toNumber(word) : undefined;
    if (value !== undefined) return value;
    const line = text.slice(0, words.lastIndex || undefined).split(/\r\n?|\n/).length;
    throw new Error(`line ${line} has ${quote(word)} where an Esri ASCII grid has a number.`);
  };

  const header = new Map<string, number>();
  let word = next();
  for (; word !== undefined && KEY.test(word.toLowerCase()); word = next())
    header.set(word.toLowerCase(), numberIn(next()));
  const need = (...keys: string[]): number => {
    const value = keys.map((key) => header.get(key)).find((each) => each !== undefined);
    if (value !== undefined) return value;
    throw new Error(`it is an Esri ASCII grid whose header lacks ${keys[0]}.`);
  };
  const [width, height] = [need('ncols'), need('nrows')];
  const [dx, dy] = [need('cellsize', 'dx'), need('cellsize', 'dy')];
  if (![width, height].every((side) => Number.isInteger(side) && side > 0) || !(dx > 0 && dy > 0))
    throw new Error(`its header gives ${width} × ${height} cells of ${dx} × ${dy}.`);
  const left = header.has('xllcenter') ? need('xllcenter') - dx / 2 : need('xllcorner');
  const bottom = header.has('yllcenter') ? need('yllcenter') - dy / 2 : need('yllcorner');
  const noData = header.get('nodata_value') ?? header.get('nodata');
  checkLimit('pixels', width * height);

  // No text holds more numbers than it has characters, whatever its header claims.
  const cells = new Float64Array(Math.min(width * height, text.length));
  let count = 0;
  for (; word !== undefined; word = next()) {
    const value = numberIn(word);
    // The header often has more digits of a float32's lowest value than the cells do.
    const isEmpty = value === noData || (value < -3.4e38 && noData !== undefined && noData < -3.4e38);
    cells[count++] = isEmpty ? NaN : value;
    if (count % CELLS_PER_PAUSE === 0) await reportAndPause(options, words.lastIndex, text.length);
  }
  if (count !== width * height) {
    const hint = count < width * height ? ' It may have been cut short.' : '';
    throw new Error(`its header gives ${width} × ${height} cells, but it has ${count} values.${hint}`);
  }
  return gridOf(affine({ x: width, y: height }, [dx, 0, left, 0, -dy, bottom + height * dy]), cells);
}

export async function openEsriGrid(bytes: Uint8Array, options: TaskOptions): Promise<GridReader> {
  const grid = await readCells(bytes, options);
  return {
    variables: [{ name: 'value', step: 'regrid', width: grid.width, height: grid.height, dimensions: [] }],
    read: async () => ({ ...grid, about: { columns: {} } }),
  };
}
