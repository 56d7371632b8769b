import { loadPart } from '../../core/on-demand.js';
import type { StreamFile } from '../ranges.js';
import type { TaskOptions } from '../../core/task.js';
import type { Archive, ArchiveContent } from './archive-types.js';

export type { Archive, ArchiveContent };

const format = (): Promise<typeof import('./archive-format.js')> =>
  loadPart(() => import('./archive-format.js'));

/** Makes a .pixelfold file. */
export const saveArchive = async (content: ArchiveContent): Promise<Blob> =>
  (await format()).writeArchive(content);

/** Reads a .pixelfold file's list of entries and its document. Data is read only when it is asked for. */
export async function openArchive(file: StreamFile, options?: Pick<TaskOptions, 'signal'>): Promise<Archive> {
  return (await format()).readArchive(file, options?.signal);
}
