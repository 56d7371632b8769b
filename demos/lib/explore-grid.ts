// The panel of the "Your own file" page for GeoTIFF, NetCDF and Zarr.
import { openGrid, PixelfoldError, type GridFile, type TaskOptions } from 'pixelfold';
import type { Dropped } from './drop.js';

const LAYERS = { regrid: 'pf-image', quadmesh: 'pf-quadmesh', trimesh: 'pf-trimesh' } as const;
const GRID_ADDRESS =
  /(\.(g?tiff?|nc4?|cdf|h5|asc|zarr)(\.gz|\.zip)?|\.zarr\/.*|\/zarr\.json|\/\.zmetadata)([?#]|$)/i;

export const gridPanel = document.querySelector<HTMLElement>('#grid')!;
const plot = gridPanel.querySelector('pf-plot')!;
const sliders = gridPanel.querySelector('pf-controls')!;
const [variable, shading] = gridPanel.querySelectorAll('select');
let shown: GridFile | undefined;

function draw(file: GridFile, keepsSlice: boolean): void {
  const { name, step } = file.variables[variable.selectedIndex];
  const old = plot.querySelector<HTMLElementTagNameMap['pf-image']>(':scope > *');
  const layer = document.createElement(LAYERS[step]);
  Object.assign(layer, {
    src: file,
    variable: name,
    select: keepsSlice ? old?.select : undefined,
    cmap: 'viridis',
  });
  layer.setAttribute('how', shading.value);
  plot.replaceChildren(layer);
  sliders.for = layer;
}

variable.addEventListener('change', () => shown && draw(shown, true));

/** Shows a grid file and says what it holds. Undefined if the source is something else. */
export async function showGrid(source: Dropped, options: TaskOptions): Promise<string | undefined> {
  if (typeof source === 'string' && !GRID_ADDRESS.test(source)) return undefined;
  const file = await openGrid(source, options).catch((error: unknown) => {
    if (!(error instanceof PixelfoldError && error.code === 'invalid-input')) throw error;
  });
  if (!file) return undefined;
  // If that fails, what was shown stays.
  await file.read(options);
  const { variables } = file;
  variable.replaceChildren(
    ...variables.map(
      ({ name, label }) => new Option(label && label !== name ? `${name}: ${label}` : name, name),
    ),
  );
  shown = file;
  draw(file, false);
  plot.reset();
  const [{ width, height }] = variables;
  const size =
    width === undefined ? 'a mesh' : `${width.toLocaleString('en')} × ${height?.toLocaleString('en')} cells`;
  return `${size}, ${variables.length} ${variables.length === 1 ? 'variable' : 'variables'}`;
}
