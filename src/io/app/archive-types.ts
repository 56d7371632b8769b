import type { Input } from '../../core/values.js';
import type { AppDocument } from './document.js';

export interface ArchiveContent {
  document: AppDocument;
  /** By source. A source that is not here keeps its `src`, or stays empty. */
  data?: Record<string, Input>;
  /** Any JSON of your own. */
  metadata?: Record<string, unknown>;
}

export interface Archive {
  readonly document: AppDocument;
  readonly metadata: Record<string, unknown>;
  /** `size` is in bytes, unpacked. */
  readonly entries: readonly { name: string; size: number }[];
  /** The bytes of one entry. */
  read(entry: string): Promise<Uint8Array>;
  /** The data of one of the document's sources. */
  load(source: string): Promise<Input>;
}
