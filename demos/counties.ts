import { feature, mesh } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import 'pixelfold/elements';
import { loadTable } from 'pixelfold';

type Atlas = Topology<Record<'counties' | 'states', GeometryCollection>>;

const [atlas, unemployment] = await Promise.all([
  fetch('data/us-10m.json').then((response): Promise<Atlas> => response.json()),
  loadTable('data/unemployment.tsv'),
]);
const percent = new Map(unemployment.toArray().map(({ id, rate }) => [id, 100 * rate]));

const counties = feature(atlas, atlas.objects.counties);
for (const county of counties.features) {
  county.properties = { id: String(county.id).padStart(5, '0'), percent: percent.get(county.id) };
}
document.querySelector('pf-polygons')!.data = counties;
document.querySelector('pf-lines')!.data = mesh(atlas, atlas.objects.states, (a, b) => a !== b);
