// The .pixelfold archive: a zip of a manifest, an app document and its data. Every version that was ever written must still open.
import { unzip, zip } from '../compression/zip.js';
import { toFileError } from '../file-error.js';
import { isSavedSlices } from '../grid/formats.js';
import { inMemory } from '../grid/saved.js';
import { loadAny, loadJson } from '../load-any.js';
import { isStreamFile, nameOfFile, openRanges, type StreamFile } from '../ranges.js';
import { namingFile } from '../source.js';
import { isArrowTable, toTable } from '../../core/table/table.js';
import { isRecord, mapValues, remember } from '../../core/util.js';
import { PixelfoldError, quote, suggest, withoutLogins } from '../../core/errors.js';
import { OptionPath } from '../../core/options/schema.js';
import type { Input } from '../../core/values.js';
import type { Archive, ArchiveContent } from './archive-types.js';
import { checkVersion, DOCUMENT_VERSION, type AppDocument } from './document.js';
import { FileNames } from './file-names.js';
import { jsonBytes, pack, unpack } from './packing.js';

const FORMAT = 'pixelfold-archive';
const VERSION = 1;
const MANIFEST = 'pixelfold.json';
const DOCUMENT = 'app.json';

/** An archive is passed on, so its addresses lose their logins. They keep their queries, which may say what to fetch. */
const shareable = (key: string, value: unknown): unknown =>
  /^(src|url)$/.test(key) && typeof value === 'string' ? withoutLogins(value) : value;

export async function writeArchive(content: ArchiveContent): Promise<Blob> {
  const optionPath = new OptionPath('invalid-input', 'saveArchive');
  const {
    document,
    data: given = {},
    metadata = {},
  } = isRecord(content) ? content : optionPath.expected('an object', content);
  checkVersion(document, DOCUMENT_VERSION, optionPath.at('document'));
  const data = Object.fromEntries(
    await Promise.all(Object.entries(given).map(async ([name, input]) => [name, await inMemory(input)])),
  );
  for (const input of Object.values(data)) if (isArrowTable(input)) await toTable(input).decode();
  const files = new Map<string, Uint8Array>();
  const names = new FileNames();
  const declared = { ...mapValues(data, () => ({})), ...document.sources };
  const sources = mapValues(declared, (given: Record<string, unknown> | null, name) => {
    const { data: inline, ...options } = given ?? {};
    const input = Object.hasOwn(data, name) ? data[name] : inline;
    if (input === undefined) return options;
    const put = (extension: string, bytes: Uint8Array): string => {
      const path = `data/${names.take(name, extension)}`;
      files.set(path, bytes);
      return path;
    };
    // Options such as a delimiter applied to the original file, so only the window and the choice of a slice are kept.
    const slicing = isSavedSlices(input) && { variable: options.variable, select: options.select };
    return { src: pack(input, put, optionPath.at('data').at(name)), window: options.window, ...slicing };
  });
  const bytes = await zip([
    [MANIFEST, jsonBytes({ format: FORMAT, version: VERSION, metadata }, 2)],
    [DOCUMENT, jsonBytes({ ...document, sources }, 2, shareable)],
    ...files,
  ]);
  return new Blob([bytes], { type: 'application/zip' });
}

export async function readArchive(file: StreamFile, signal?: AbortSignal): Promise<Archive> {
  if (!isStreamFile(file))
    new OptionPath('invalid-input', 'openArchive', 'its file').expected('a URL, a Blob or bytes', file);
  const owner = `openArchive: cannot read ${nameOfFile(file)}`;
  const naming = namingFile(owner, 'bad-file', signal);
  const entries = await openRanges(file, signal).then(unzip).catch(naming);
  async function read(name: string): Promise<Uint8Array> {
    const entry = entries.get(name);
    if (entry) return entry.read().catch(naming);
    throw new PixelfoldError(
      'bad-file',
      `${owner}: it has no entry ${quote(name)}. ${suggest(name, [...entries.keys()])}`,
    );
  }
  const fileOf = async (name: string): Promise<File> => new File([(await read(name)) as BlobPart], name);

  const optionPath = new OptionPath('bad-file', owner);
  const manifest = entries.has(MANIFEST) ? await loadJson(await fileOf(MANIFEST), 'openArchive') : undefined;
  if (!isRecord(manifest) || manifest.format !== FORMAT)
    return optionPath.fail('it is a zip file, but no Pixelfold archive.');
  checkVersion(manifest, VERSION, new OptionPath('bad-file', owner, 'archive'));
  const document = (await loadJson(await fileOf(DOCUMENT), 'openArchive')) as AppDocument;
  checkVersion(document, DOCUMENT_VERSION, optionPath.at('document'));

  async function load(name: string): Promise<Input> {
    const sources = document.sources ?? {};
    if (!Object.hasOwn(sources, name))
      throw new PixelfoldError(
        'invalid-option',
        `load: the archive has no source ${quote(name)}. ${suggest(name, Object.keys(sources))}`,
      );
    const { src, ...options } = sources[name] ?? {};
    if (typeof src !== 'string' || !entries.has(src))
      throw new PixelfoldError('invalid-option', `load: the archive holds no data for ${quote(name)}.`);
    const entry = await fileOf(src);
    if (!src.endsWith('.json')) return (await loadAny(entry, options)) as Input;
    // An entry that is named many times takes memory once.
    const parts = new Map<string, Promise<Uint8Array>>();
    const readOnce = (part: string): Promise<Uint8Array> => remember(parts, part, () => read(part));
    return (await unpack(await loadJson(entry, 'load'), readOnce).catch((error: unknown) =>
      naming(toFileError(error, 'bad-file', () => `its entry ${quote(src)} is damaged.`)),
    )) as Input;
  }
  const listed = [...entries].map(([name, { size }]) => ({ name, size }));
  return {
    document,
    metadata: isRecord(manifest.metadata) ? manifest.metadata : {},
    entries: listed,
    read,
    load,
  };
}
