import { readJson } from '../../../io/load-any.js';
import { fetchAndDecode, type FileSource } from '../../../io/source.js';
import { clamp, isRecord } from '../../../core/util.js';
import { integer, list, number, text } from '../../../core/options/types.js';
import { OptionPath, type OptionType } from '../../../core/options/schema.js';
import { MERCATOR_LIMIT } from '../../../core/view.js';

export const template: OptionType<string> = {
  ...text,
  check: (value, path) =>
    typeof value === 'string' && /^(?=.*\{z\})(?=.*\{x\})(?=.*\{-?y\})/i.test(value)
      ? value
      : path.expected('an address with {z}, {x} and {y} in it', value),
};

export interface TileSet {
  url: string;
  minZoom: number;
  maxZoom: number;
  /** West, south, east and north. */
  bounds?: number[];
  attribution?: string;
}

/** TileJSON has its credit as HTML, of which only the words are shown. */
const plainText = (html: string): string =>
  html
    .replace(/<[^>]*>/g, '')
    .replace(/&(?:#(\d{1,6})|(amp|lt|gt|quot|copy|nbsp));/g, (_, code, name: 'amp') =>
      code
        ? String.fromCodePoint(Number(code))
        : { amp: '&', lt: '<', gt: '>', quot: '"', copy: '©', nbsp: ' ' }[name],
    );

export async function loadTileJson(source: FileSource): Promise<TileSet> {
  const { json, base } = await fetchAndDecode('pf-tiles', source, {}, async (bytes, address = '') => ({
    json: await readJson(bytes),
    base: new URL(address, document.baseURI),
  }));
  const place = new OptionPath('bad-file', 'pf-tiles', 'src');
  if (!isRecord(json)) return place.expected('TileJSON', json);
  const [pattern] = list(template).check(json.tiles, place.at('tiles'));
  const url = new URL(pattern, base).href.replace(/%7B(z|x|-?y|s)%7D/gi, '{$1}');
  const [minZoom, maxZoom] = (['minzoom', 'maxzoom'] as const).map((name, i) =>
    integer(0, 30).check(json[name] ?? 30 * i, place.at(name)),
  );
  const bounds = json.bounds ? list(number(), 4).check(json.bounds, place.at('bounds')) : undefined;
  return {
    url: json.scheme === 'tms' ? url.replace(/\{y\}/i, '{-y}') : url,
    minZoom,
    maxZoom,
    bounds: bounds?.map((end, i) => (i % 2 ? clamp(end, -MERCATOR_LIMIT, MERCATOR_LIMIT) : end)),
    attribution: typeof json.attribution === 'string' ? plainText(json.attribution) : undefined,
  };
}
