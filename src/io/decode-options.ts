import type { Table } from 'apache-arrow';
import type { FileMetaData } from 'hyparquet';
import type { TaskOptions } from '../core/task.js';

export interface DecodeOptions extends TaskOptions {
  /** The columns in use. They are decoded first, and Parquet's others only on demand. Names that the file lacks are ignored. */
  first?: string[];
  /** Gets those columns of the rows so far, each time that the rows have doubled. */
  onPartial?: (table: Table) => void;
  /** Set if no other columns will ever be used, so that a reader may leave them out. */
  only?: string[];
  /** For bytes that are only some chunks of a Parquet file: the footer that describes them. */
  footer?: FileMetaData;
  /** For a .shp file: reads the one beside it that has another extension, if there is one. */
  readSidecar?: (extension: string) => Promise<Uint8Array | undefined>;
}
