// What a file leaves open must not block the columns that are clear. So the reason travels in the Arrow table's
// metadata, also out of a worker, and is raised when it matters. Each is a clause, and then the option that settles it.

/** Of a field: why it is text rather than numbers or times. Of a schema: why its names may not be the right ones. */
export const PARSE_WARNING = 'pixelfold:doubt';

/** Of a field: why its text is not legible. */
export const ILLEGIBLE = 'pixelfold:illegible';

/** Of a field: Arrow's own key for the name of an extension type, such as GeoArrow's. */
export const EXTENSION = 'ARROW:extension:name';

export type Metadata = Map<string, string>;

export const metadataOf = (entries: Record<string, string | false | undefined>): Metadata =>
  new Map(Object.entries(entries).filter((entry): entry is [string, string] => Boolean(entry[1])));
