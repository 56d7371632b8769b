import type { Table } from 'apache-arrow';
import { filter, lines, loadTable, type Engine } from 'pixelfold';

export const ROUTE_COLUMNS = {
  id: 'iata',
  source: 'origin',
  target: 'destination',
  x: 'longitude',
  y: 'latitude',
};
const CONTIGUOUS = { longitude: [-125, -66], latitude: [24, 50] };

/** The airports of the contiguous United States, and the routes between them. */
export async function contiguousRoutes(
  engine: Engine,
  folder: string,
): Promise<{ nodes: Table; edges: Table }> {
  const [airports, routes] = await Promise.all(
    ['airports', 'flights-airport'].map((name) => loadTable(`${folder}/${name}.csv`)),
  );
  const nodes = await engine.run(airports, [filter({ ranges: CONTIGUOUS })]);
  const codes = [...nodes.getChild('iata')!];
  return {
    nodes,
    edges: await engine.run(routes, [filter({ values: { origin: codes, destination: codes } })]),
  };
}

/** How many pixels some paths fill at 600 × 400, and how long they are in degrees, both beside straight ones. */
export async function bundlingQuality(
  engine: Engine,
  straight: Table,
  bundled: Table,
): Promise<{ pixels: number; length: number }> {
  const view = { width: 600, height: 400, xRange: CONTIGUOUS.longitude, yRange: CONTIGUOUS.latitude };
  const measure = async (paths: Table): Promise<number[]> => {
    const { data } = await engine.run(paths, [lines({ x: 'x', y: 'y' })], view);
    const [x, y] = ['x', 'y'].map((axis) => paths.getChild(axis)!.toArray() as Float64Array);
    const length = x.reduce((sum, _, i) => sum + (Math.hypot(x[i + 1] - x[i], y[i + 1] - y[i]) || 0), 0);
    return [data.filter(Boolean).length, length];
  };
  const [before, after] = [await measure(straight), await measure(bundled)];
  return { pixels: after[0] / before[0], length: after[1] / before[1] };
}
