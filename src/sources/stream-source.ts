import type { StreamFile } from '../io/ranges.js';
import type { TaskOptions } from '../core/task.js';
import type { DataSource } from '../core/data-source.js';
import { OptionPath } from '../core/options/schema.js';

/** Parquet or Arrow files as one table, which is reduced a row group at a time and never held whole. */
export async function streamSource(
  files: StreamFile | Iterable<StreamFile>,
  options: Pick<TaskOptions, 'signal'> = {},
): Promise<DataSource> {
  const [{ isStreamFile }, { StreamedFiles }] = await Promise.all([
    import('../io/ranges.js'),
    import('./stream/stream.js'),
  ]);
  const all = isStreamFile(files) || !files?.[Symbol.iterator] ? [files] : [...files];
  const path = new OptionPath('invalid-input', 'streamSource', 'files');
  if (all.length === 0) path.fail('must hold at least one file.');
  const checked = all.map((file, i) =>
    isStreamFile(file) ? file : path.at(i).expected('a URL, a Blob, bytes or { size, read }', file),
  );
  return StreamedFiles.open(checked, options.signal);
}
