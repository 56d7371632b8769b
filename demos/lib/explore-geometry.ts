// The panel of the "Your own file" page for tables that have geometries.
import { DataType, type Table } from 'apache-arrow';
import { lines, loadTable, PixelfoldError, points, polygons, type Grid, type TaskOptions } from 'pixelfold';

const GEOMETRY_TEXT =
  /^(SRID=\d+;)?((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)[\sZM]*(\(|EMPTY)|^010[1-7]0000[\dA-F]{34,}$/i;
const LAYERS = [
  ['pf-polygons', polygons],
  ['pf-lines', lines],
  ['pf-points', points],
] as const;

export const geometryPanel = document.querySelector<HTMLElement>('#geometry')!;
const plot = geometryPanel.querySelector('pf-plot')!;
const [layerChoice, colorChoice] = geometryPanel.querySelectorAll('select');
let shown: { source: File | string; table: Table } | undefined;

/** Of a file with several layers it reads the first, and gives their names, which the loader's error lists. */
export async function loadFirstLayer(
  source: File | string,
  options: TaskOptions,
): Promise<{ table: Table; layers: string[] }> {
  try {
    return { table: await loadTable(source, options), layers: [] };
  } catch (error) {
    const listed = /it has the layers (".*")\. Name one/.exec(String(error))?.[1];
    if (!listed) throw error;
    const layers: string[] = JSON.parse(`[${listed}]`);
    return { table: await loadTable(source, { ...options, layer: layers[0] }), layers };
  }
}

export function isGeometry(table: Table, index: number): boolean {
  if (table.schema.fields[index].metadata.get('ARROW:extension:name')?.startsWith('geoarrow.')) return true;
  const column = table.getChildAt(index)!;
  const firstRows = Array.from({ length: Math.min(column.length, 10) }, (_, row) => column.get(row));
  return firstRows.some((value) => typeof value === 'string' && GEOMETRY_TEXT.test(value));
}

function applyColor(): void {
  const field = shown?.table.schema.fields.find(({ name }) => name === colorChoice.value);
  const isNumber = DataType.isInt(field?.type) || DataType.isFloat(field?.type);
  const agg = field && { type: isNumber ? 'mean' : 'by', column: field.name };
  for (const layer of plot.children) {
    const isOutline = layer.localName === 'pf-lines' && layer.previousElementSibling !== null;
    const plain = isOutline ? '#555' : '#7aa6dc';
    const look =
      agg && !isOutline ? { agg, cmap: isNumber ? 'viridis' : undefined } : { agg: undefined, cmap: plain };
    Object.assign(layer, { ...look, guide: look.agg !== undefined });
  }
}

/** Draws a layer for each kind of geometry that the table has. */
async function draw(source: File | string, table: Table): Promise<void> {
  const engine = await plot.engine;
  const layers: HTMLElement[] = [];
  let isWorld = false;
  for (const [tag, step] of LAYERS) {
    try {
      const { xRange, yRange } = (await engine.run(table, [step()], { width: 1, height: 1 })) as Grid;
      isWorld ||=
        xRange[1] - xRange[0] > 340 &&
        xRange[0] > -200 &&
        xRange[1] < 361 &&
        yRange[0] > -91 &&
        yRange[1] < 91;
      layers.push(Object.assign(document.createElement(tag), { data: table }));
    } catch (error) {
      const isLastChance = tag === 'pf-points' && layers.length === 0;
      if (isLastChance || !(error instanceof PixelfoldError && error.code === 'column-type')) throw error;
    }
  }
  shown = { source, table };
  const names = table.schema.fields
    .filter(({ type }, i) => !type.children?.length && !DataType.isBinary(type) && !isGeometry(table, i))
    .map(({ name }) => name);
  colorChoice.replaceChildren(new Option('Nothing', ''), ...names.map((name) => new Option(name)));
  plot.wrap = isWorld;
  plot.replaceChildren(...layers);
  applyColor();
  plot.reset();
}

export async function showGeometry(source: File | string, table: Table, layers: string[]): Promise<void> {
  await draw(source, table);
  layerChoice.replaceChildren(...layers.map((name) => new Option(name)));
  layerChoice.parentElement!.hidden = layers.length === 0;
}

colorChoice.addEventListener('change', applyColor);
layerChoice.addEventListener('change', async () => {
  const { source } = shown!;
  try {
    await draw(source, await loadTable(source, { layer: layerChoice.value }));
  } catch (error) {
    document.querySelector('.drop [role=status]')!.textContent = (error as Error).message;
  }
});
