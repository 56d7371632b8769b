// Which of a variable's dimensions are drawn, and which variables say where its cells lie.
import type { GridCrs } from '../../core/about.js';
import { crsOf as statedCrs } from '../../core/geometry/crs.js';
import {
  baseName,
  groupOf,
  isNumeric,
  lookUp,
  textIn,
  wordsIn,
  type Dataset,
  type Variable,
} from './dataset.js';

type Axis = 'x' | 'y';

export interface Axes {
  /** The dimensions that run across and up. */
  x: string;
  y: string;
  /** Set if each cell has a longitude and a latitude of its own. */
  curved?: Record<Axis, Variable>;
}

/** Beyond this many cells, a grid with straight coordinates too is drawn by those, which can be read in windows. */
const MAX_CURVED = 2 ** 22;

const DEGREES = {
  x: { unit: /^degrees?[_ ]?e(ast)?$/i, standard: 'longitude', name: /^(nav_|x)?lon(g|gitude)?(_\w+)?$/i },
  y: { unit: /^degrees?[_ ]?n(orth)?$/i, standard: 'latitude', name: /^(nav_|x)?lat(itude)?(_\w+)?$/i },
};

const PLANAR = {
  x: { standard: /^(projection_x_|grid_longitude)/, name: /^(x|rlon|easting|lon|longitude)$/i },
  y: { standard: /^(projection_y_|grid_latitude)/, name: /^(y|rlat|northing|lat|latitude)$/i },
};

/** Whether it is a true longitude or latitude, and not one of a rotated pole. */
export function isDegrees(variable: Variable | undefined, axis: Axis): boolean {
  if (!variable || !isNumeric(variable)) return false;
  const [unit, standard] = [textIn(variable, 'units'), textIn(variable, 'standard_name')];
  if (standard?.startsWith('grid_') || /^radians?$/.test(unit ?? '')) return false;
  if (standard === DEGREES[axis].standard || DEGREES[axis].unit.test(unit ?? '')) return true;
  return DEGREES[axis].name.test(baseName(variable.name)) && /^deg/i.test(unit ?? 'degrees');
}

/** The variable that holds the values along one of another's dimensions: one of that name, or its only longitude or latitude. */
export function coordinateOf(dataset: Dataset, of: Variable, dimension: string): Variable | undefined {
  const fits = ({ type, shape, dimensions }: Variable): boolean =>
    shape.length === (type === 'char' ? 2 : 1) &&
    dimensions[0] === dimension &&
    shape[0] === of.shape[of.dimensions.indexOf(dimension)];
  const named = lookUp(dataset, of, dimension);
  if (named && fits(named)) return named;
  const others = [...dataset.variables.values()].filter(
    (each) =>
      fits(each) && groupOf(each.name) === groupOf(of.name) && (isDegrees(each, 'x') || isDegrees(each, 'y')),
  );
  // Stations have both along one dimension.
  return others.length === 1 ? others[0] : undefined;
}

function runsAlong(axis: Axis, dimension: string, coordinate: Variable | undefined): boolean {
  const said = (name: string): string => (coordinate && textIn(coordinate, name)) ?? '';
  if (isDegrees(coordinate, axis) || PLANAR[axis].standard.test(said('standard_name'))) return true;
  return said('axis') ? said('axis').toLowerCase() === axis : PLANAR[axis].name.test(dimension);
}

/** Those that `coordinates` names come first. Files that name none often have them beside the variable. */
function curvedCoordinates(dataset: Dataset, variable: Variable): Axes['curved'] {
  const named = wordsIn(variable, 'coordinates').flatMap((name) => lookUp(dataset, variable, name) ?? []);
  const beside = [...dataset.variables.values()].filter(
    ({ name }) => groupOf(name) === groupOf(variable.name),
  );
  const fits = ({ dimensions, shape }: Variable): boolean =>
    dimensions.length >= 2 &&
    dimensions.every((name, i) => variable.shape[variable.dimensions.indexOf(name)] === shape[i]);
  const [x, y] = (['x', 'y'] as const).map((axis) =>
    [...named, ...beside].find((each) => isDegrees(each, axis) && fits(each)),
  );
  return x && y && x.dimensions.join() === y.dimensions.join() ? { x, y } : undefined;
}

/** Undefined if it has too few dimensions. */
export function axesOf(dataset: Dataset, variable: Variable): Axes | undefined {
  const { dimensions, shape } = variable;
  if (dimensions.length < 2 || new Set(dimensions).size < dimensions.length) return undefined;
  const coordinate = (name: string): Variable | undefined => coordinateOf(dataset, variable, name);
  const [x, y] = (['x', 'y'] as const).map((axis) =>
    dimensions.findLast((name) => runsAlong(axis, name, coordinate(name))),
  );
  const straight = x && y && x !== y ? { x, y } : undefined;
  if (straight && isDegrees(coordinate(straight.x), 'x') && isDegrees(coordinate(straight.y), 'y'))
    return straight;

  const curved = curvedCoordinates(dataset, variable);
  if (curved) {
    const [rows, columns] = curved.x.shape.slice(-2);
    const [up, across] = curved.x.dimensions.slice(-2);
    if (!straight || rows * columns <= MAX_CURVED) return { x: across, y: up, curved };
  }
  if (straight) return straight;
  const long = dimensions.filter((_, i) => shape[i] > 1);
  const [up, across] = (long.length >= 2 ? long : dimensions).slice(-2);
  return up === x ? { x: up, y: across } : { x: across, y: up };
}

/** Undefined if the file does not say what the coordinates are. */
export function crsOf(
  dataset: Dataset,
  variable: Variable,
  x: Variable | undefined,
  y: Variable | undefined,
): GridCrs | undefined {
  if (isDegrees(x, 'x') && isDegrees(y, 'y')) return { name: 'longitude and latitude', units: 'degrees' };
  const [named = 'spatial_ref'] = wordsIn(variable, 'grid_mapping');
  const mapping = lookUp(dataset, variable, named.replace(/:$/, ''));
  const kind = mapping && textIn(mapping, 'grid_mapping_name');
  const wkt = (mapping && (textIn(mapping, 'crs_wkt') ?? textIn(mapping, 'spatial_ref'))) ?? '';
  const stated = statedCrs(wkt);
  if (stated?.units) return { name: stated.name, units: stated.units };
  if (kind)
    return { name: kind.replaceAll('_', ' '), units: kind === 'latitude_longitude' ? 'degrees' : 'other' };
  const units = [x, y].map((each) => each && textIn(each, 'units'));
  const isRotated = [x, y].some((each) => each && textIn(each, 'standard_name')?.startsWith('grid_'));
  if (isRotated) return { name: 'a rotated pole', units: 'other' };
  const other = units.find((unit) => unit && !/^deg/i.test(unit));
  return other ? { name: other, units: 'other' } : undefined;
}
