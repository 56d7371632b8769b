import { loadPart } from '../../core/on-demand.js';
import type { StreamFile } from '../ranges.js';
import type { TaskOptions } from '../../core/task.js';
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

const format = (): Promise<typeof import('./archive-format.js')> =>
  loadPart(() => import('./archive-format.js'));

/** Makes a .pixelfold file. */
export const saveArchive = async (content: ArchiveContent): Promise<Blob> =>
  (await format()).writeArchive(content);

/** Reads a .pixelfold file's list of entries and its document. Data is read only when it is asked for. */
export async function openArchive(file: StreamFile, options?: Pick<TaskOptions, 'signal'>): Promise<Archive> {
  return (await format()).readArchive(file, options?.signal);
}
