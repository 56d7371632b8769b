import type { StreamFile } from '../data/read/ranges.js';
import type { TaskOptions } from '../data/task.js';
import type { DataSource } from '../pipeline/data-source.js';
import { Place } from '../pipeline/options.js';

/** Parquet or Arrow files as one table, which is reduced a row group at a time and never held whole. */
export async function streamSource(
  files: StreamFile | Iterable<StreamFile>,
  options: Pick<TaskOptions, 'signal'> = {},
): Promise<DataSource> {
  const [{ isStreamFile }, { StreamedFiles }] = await Promise.all([
    import('../data/read/ranges.js'),
    import('./stream/stream.js'),
  ]);
  const all = isStreamFile(files) || !files?.[Symbol.iterator] ? [files] : [...files];
  const place = new Place('invalid-input', 'streamSource', 'files');
  if (all.length === 0) place.fail('must hold at least one file.');
  const checked = all.map((file, i) =>
    isStreamFile(file) ? file : place.at(i).expected('a URL, a Blob, bytes or { size, read }', file),
  );
  return StreamedFiles.open(checked, options.signal);
}
