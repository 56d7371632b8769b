import 'pixelfold/elements';
import { loadMesh } from 'pixelfold';
import { acceptFiles, asFile } from './lib/drop.js';
import { makeEstuary } from './lib/estuary.js';

const plot = document.querySelector('pf-plot')!;
const layer = document.querySelector('pf-trimesh')!;
layer.data = makeEstuary();

acceptFiles(async (source, options) => {
  const mesh = await loadMesh(asFile(source), options);
  Object.assign(layer, { data: mesh, fields: ['z', 'id', 'material'] });
  Object.assign(plot, { xLabel: undefined, yLabel: undefined });
  plot.reset();
  return `${mesh.triangles.numRows.toLocaleString('en')} triangles`;
});
