// Which file a slice came from. It is apart from `GridFile`, so that controls can ask without loading any reader.
import type { OpenedGrids } from './types.js';

const files = new WeakMap<object, OpenedGrids>();

export const fileOf = (input: unknown): OpenedGrids | undefined => files.get(Object(input));

export const noteFile = (slice: object, file: OpenedGrids): void => void files.set(slice, file);
