// What a file says its coordinates are. Telling that needs no projection library: only converting them does.
import { PixelfoldError, quote } from '../errors.js';
import { isRecord } from '../util.js';

/** Longitude and latitude, or Web Mercator's metres. */
export type MapUnits = 'degrees' | 'meters';

export interface Crs {
  name: string;
  /** PROJJSON, WKT, a PROJ string, or a code such as `EPSG:32618`. */
  definition: Record<string, unknown> | string;
  /** Undefined for a code that says nothing without a database. */
  units?: MapUnits | 'other';
}

const DEGREE_CODES = /^(OGC:CRS(84h?|83|27)|EPSG:(4326|4269|4267|4258|4283|4979))$/i;
const WEB_MERCATOR_CODES = /^(EPSG|ESRI):(3857|3785|900913|102100|102113)$/i;
const WEB_MERCATOR_NAMES = /pseudo.mercator|web.mercator|auxiliary.sphere/i;
const UTM_CODES = /^EPSG:32[67]\d\d$/i;

/** `stated` is the `crs` of GeoArrow or GeoParquet, the text of a .prj file, or an SRID. */
export function crsOf(stated: unknown): Crs | undefined {
  if (isRecord(stated)) return fromProjJson(stated);
  const text = typeof stated === 'string' || typeof stated === 'number' ? String(stated).trim() : '';
  // An SRID of 0 means that it is not known.
  if (text === '' || text === '0') return undefined;
  if (text.startsWith('{')) return crsOf(parseJson(text));
  if (/^\w+\s*\[/.test(text)) return fromWkt(text);
  if (/\+proj=/.test(text)) {
    const isDegrees = /\+proj=(longlat|latlong)/.test(text) && !text.includes('+pm=');
    return { name: text, definition: text, units: isDegrees ? 'degrees' : 'other' };
  }
  return fromCode(text);
}

export function parseJson(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? '');
  } catch {
    return undefined;
  }
}

/** Also as in `urn:ogc:def:crs:EPSG::3857`, or as a bare number. */
function fromCode(text: string): Crs {
  const [, authority, number] = /(EPSG|ESRI|OGC)[:/](?:[\d.]*[:/])?(\w+)$/i.exec(text) ?? [];
  const bare = /^\d+$/.test(text) ? `EPSG:${text}` : text;
  const code = authority ? `${authority.toUpperCase()}:${number}` : bare;
  if (DEGREE_CODES.test(code)) return { name: code, definition: 'EPSG:4326', units: 'degrees' };
  if (WEB_MERCATOR_CODES.test(code)) return { name: code, definition: 'EPSG:3857', units: 'meters' };
  return { name: code, definition: code, units: UTM_CODES.test(code) ? 'other' : undefined };
}

function fromWkt(definition: string): Crs {
  const name = /"([^"]*)"/.exec(definition)?.[1] ?? 'unnamed';
  if (/PROJ(CS|CRS|ECTEDCRS)\s*\[/i.test(definition)) return projected(name, definition);
  const meridian = Number(/PRIMEM\w*\s*\[\s*"[^"]*"\s*,([^,\]]+)/i.exec(definition)?.[1] ?? 0);
  const isDegrees =
    /GEOG(CS|CRS|RAPHICCRS)\s*\[|CS\s*\[\s*ellipsoidal/i.test(definition) &&
    !/DERIVINGCONVERSION|UNIT\s*\[\s*"(grad|gon|radian)/i.test(definition) &&
    meridian === 0;
  return { name, definition, units: isDegrees ? 'degrees' : 'other' };
}

function fromProjJson(definition: Record<string, unknown>): Crs | undefined {
  const { type, name, id, source_crs: source, components, coordinate_system: system, datum } = definition;
  // One adds a shift between datums to another CRS, and one a height.
  if (type === 'BoundCRS' || type === 'CompoundCRS') {
    const inner = crsOf(Array.isArray(components) ? components[0] : source);
    return inner?.units === 'other' && type === 'BoundCRS' ? { ...inner, definition } : inner;
  }
  const code = isRecord(id) ? `${id.authority}:${id.code}` : undefined;
  if (!isRecord(system) && code) return fromCode(code);
  const title = code ? `${name} (${code})` : String(name);
  if (type === 'ProjectedCRS') return projected(title, definition);
  const [axis] = isRecord(system) && Array.isArray(system.axis) ? system.axis : [];
  const unit = isRecord(axis?.unit) ? axis.unit.name : (axis?.unit ?? 'degree');
  const meridian = isRecord(datum) && isRecord(datum.prime_meridian) && datum.prime_meridian.longitude;
  const isDegrees = /^Geo(graph|det)icCRS$/.test(String(type)) && /^degree/i.test(unit) && !meridian;
  return { name: title, definition, units: isDegrees ? 'degrees' : 'other' };
}

const projected = (name: string, definition: Crs['definition']): Crs =>
  WEB_MERCATOR_NAMES.test(name)
    ? { name, definition: 'EPSG:3857', units: 'meters' }
    : { name, definition, units: 'other' };

const UNIT_NAMES = { degrees: 'longitude and latitude', meters: "Web Mercator's metres" };

/** `user` is what needs the units, such as "a Mercator axis". */
export function wrongUnits(op: string, crs: Crs, units: MapUnits, user: string): PixelfoldError {
  return new PixelfoldError(
    'invalid-input',
    `${op}: the geometries are in the CRS ${quote(crs.name)}, but ${user} needs ${UNIT_NAMES[units]}. ` +
      `Load the file with the option reproject set to "${units}".`,
  );
}
