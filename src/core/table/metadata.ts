// An ambiguous column must not keep the rest of a file from loading. So its warning is stored in the Arrow table's
// metadata, which also crosses from a worker, and is shown only if a step needs that column. A warning is a clause that
// names the problem, and then a sentence that names the option which settles it.

/** Of a field: why it is text rather than numbers or times. Of a schema: why its names may not be the right ones. */
export const PARSE_WARNING = 'pixelfold:doubt';

/** Of a field: why its text is not legible. */
export const ILLEGIBLE = 'pixelfold:illegible';

/** Of a field that was read as another type: `float16`, `interval`, or `decimal:2` for one with two places. */
export const STORED_TYPE = 'pixelfold:stored';

/** Of a field: Arrow's own key for the name of an extension type, such as GeoArrow's. */
export const EXTENSION = 'ARROW:extension:name';

/** Of a field: Arrow's own key for an extension type's settings, such as a CRS. */
export const EXTENSION_METADATA = 'ARROW:extension:metadata';

/** Of a field: set if it is the primary column of a GeoParquet file. */
export const PRIMARY_GEOMETRY = 'pixelfold:primary';

export type Metadata = Map<string, string>;

export const metadataOf = (entries: Record<string, string | false | undefined>): Metadata =>
  new Map(Object.entries(entries).filter((entry): entry is [string, string] => Boolean(entry[1])));
