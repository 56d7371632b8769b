// Never run: types.test.js checks that it compiles.
import '../../src/elements/index.js';
import * as pf from '../../src/index.js';

declare const engine: pf.Engine;
declare const table: Awaited<ReturnType<typeof pf.loadTable>>;
const view = { width: 9, height: 5, xRange: [new Date(0), new Date(9)] };
const xy = { x: 'x', y: 'y' };

const steps = [pf.points({ ...xy, agg: pf.mean('v') }), pf.shade({ cmap: 'fire' }), pf.dynspread()];
export const image: pf.Image = await engine.run(table, steps, view);
export const grid: pf.Grid = await engine.run(
  [{ x: 1 }],
  [pf.points({ ...xy, agg: pf.by('c') }), pf.spread()],
  view,
);
export const grids: pf.Grids<'n'> = await engine.run(
  table,
  [pf.lines({ ...xy, agg: pf.summary({ n: pf.count() }) })],
  view,
);
export const mesh: pf.Grid = await engine.run(await pf.loadMesh('a.3dm'), [pf.trimesh()], view);
export const resampled: [pf.Image, pf.Grid] = [
  await engine.run(image, [pf.regrid()], view),
  await engine.run(grid, [pf.regrid()], view),
];
export const list: pf.Image[] = await engine.run([grid, grid], [pf.shade()]);
export const stacked: pf.Image = await engine.run([image, image], [pf.stack()]);
const graph = { nodes: table, edges: [{ source: 0, target: 1 }] };
export const paths: typeof table = await engine.run(graph, [pf.forceLayout(), pf.bundle()]);
export const edges: pf.Grid = await engine.run(graph, [pf.connect(), pf.lines(xy)], view);
export const parsed: pf.Result = await engine.run(table, JSON.parse('[]') as pf.Step[], view);
export const bars: typeof table = await engine.run(table, [pf.filter(), pf.histogram({ column: 'x' })]);
export const smooth: pf.Grid = await engine.run(
  table,
  [pf.rolling({ column: 'y' }), pf.lines(xy), pf.gradient()],
  view,
);
export const density: pf.Grid = await engine.run(table, [pf.kde2d(xy)], view);
export const crossed: pf.Grid = await engine.run(table, [pf.pivot({ ...xy, agg: pf.mean('v') })]);
export const ratio: pf.Grid = await engine.run([grid, grid], [pf.arithmetic({ how: 'divide' })]);
export const merged: typeof table = await engine.run([table, table], [pf.collapse({ x: 'x', column: 'y' })]);
export const colored: pf.Image = await engine.run(grids, [pf.normalize(), pf.rgb()]);
export const lightness: pf.Grid = await engine.run(colored, [pf.channel({ name: 'luminance' })]);
export const section: typeof table = await engine.run(grid, [pf.slice({ y: 1 })]);

export const outlines: typeof table = await engine.run(grid, [pf.contours()]);

const scaled = pf.defineStep({ op: 'scaled', options: { by: { type: 'number', default: 2 } }, wgsl: '' });
const top = pf.defineStep({
  op: 'top',
  options: { n: { type: 'integer' } },
  run: (rows, { n }) => rows.slice(0, n),
});
export const doubled: pf.Grid = await engine.run(grid, [scaled()]);
export const shaded: pf.Image = await engine.run(table, [pf.points(xy), scaled({ by: 3 }), pf.shade()], view);
export const head: typeof table = await engine.run(table, [top({ n: 5 })]);
// @ts-expect-error: n is required
top({});

// @ts-expect-error: a grid is no image
export const wrong: pf.Image = await engine.run(table, [pf.points(xy)], view);
// @ts-expect-error: no such mapping
pf.shade({ how: 'lgo' });

document.createElement('pf-points').agg = pf.count();
document.createElement('pf-plot').addEventListener('pf-error', ({ detail }) => detail.error.code);
