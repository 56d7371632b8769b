import { mesh } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import 'pixelfold/elements';

const world: Topology<{ countries: GeometryCollection }> = await (await fetch('data/world-110m.json')).json();
// Borders that cross the date line would be drawn straight across the map.
const borders = mesh(world, world.objects.countries);
borders.coordinates = borders.coordinates.filter((line) =>
  line.every(([x], i) => Math.abs(x - (line[i - 1]?.[0] ?? x)) < 180),
);
document.querySelector('pf-lines')!.data = borders;
