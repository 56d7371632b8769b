import { mesh } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import 'pixelfold/elements';
import { derived, param } from 'pixelfold';
import { contiguousRoutes } from './lib/routes.js';

const EVERYWHERE = 'All states';

const graph = document.querySelector('pf-graph')!;
const engine = await document.querySelector('pf-plot')!.engine;
const { nodes, edges } = await contiguousRoutes(engine, 'data');

const settings = param.group({
  bundle: param.boolean(true, { label: 'Bundled' }),
  weighted: param.boolean(true, { label: 'Weighted by flights' }),
  bandwidth: param.number(0.05, { min: 0.01, max: 0.15, step: 0.01 }),
  state: param.choice(EVERYWHERE, {
    choices: [EVERYWHERE, ...[...new Set<string>(nodes.getChild('state')!)].filter(Boolean).sort()],
  }),
  neighbors: param.boolean(true, { label: 'With neighbours' }),
});
document.querySelector('pf-controls')!.params = settings;

const { bundle, weighted, bandwidth, state, neighbors } = settings;
Object.assign(graph, {
  data: edges,
  bundle,
  neighbors,
  sizeRange: innerWidth < 640 ? [1.5, 7] : [3, 15],
  initialBandwidth: bandwidth,
  weight: derived(() => weighted.value && 'count'),
  selection: derived(() => (state.value === EVERYWHERE ? undefined : { values: { state: [state.value] } })),
});

const us: Topology<{ states: GeometryCollection }> = await (await fetch('data/us-10m.json')).json();
const borders = mesh(us, us.objects.states);
borders.coordinates = borders.coordinates.filter(([[x, y]]) => x > -126 && x < -66 && y > 24);
document.querySelector('pf-lines')!.data = borders;
