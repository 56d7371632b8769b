// An app document from JSON, YAML or an archive.
import { isZip } from '../compression/unpack.js';
import { checkExpansion } from '../limits.js';
import { NOT_UNICODE } from '../text/encoding.js';
import { parseJson } from '../json/text.js';
import { fetchAndDecode, type FileSource } from '../source.js';
import { TextFile } from '../text/text.js';
import type { TaskOptions } from '../../core/task.js';
import { isRecord, mapValues } from '../../core/util.js';
import { openArchive } from './archive.js';

/** Plain data only: YAML's tags for other types are refused. */
async function parseYaml(text: string): Promise<unknown> {
  const parsed = (await import('yaml')).parseDocument(text, { merge: true, resolveKnownTags: false });
  const [fault] = [...parsed.errors, ...parsed.warnings];
  if (fault) throw new Error(`it is not valid YAML: ${fault.message.replace(/:?\n.*/s, '')}.`);
  try {
    return JSON.parse(JSON.stringify(parsed.toJS()));
  } catch (cause) {
    throw new Error('its aliases are too many, refer to nothing, or hold themselves.', { cause });
  }
}

interface Loaded {
  document: unknown;
  metadata?: Record<string, unknown>;
}

function fileNameOf(source: FileSource): string | undefined {
  if (source instanceof File) return source.name;
  return typeof source === 'string' ? source.replace(/[?#].*/s, '') : undefined;
}

async function unpacked(bytes: Uint8Array, source: FileSource): Promise<Loaded> {
  const name = fileNameOf(source);
  const { document, metadata, entries, load } = await openArchive(
    name ? new File([bytes as BlobPart], name) : bytes,
  );
  const sources = { ...document.sources };
  const sizes = new Map<unknown, number>(entries.map((entry) => [entry.name, entry.size]));
  const packed = Object.entries(sources).filter(([, options]) => sizes.has(options?.src));
  // Many sources may name one entry, and each gets a copy.
  const expanded = packed.reduce((sum, [, { src }]) => sum + Number(sizes.get(src)), 0);
  checkExpansion(bytes.length, expanded);
  for (const [key, { window, variable, select }] of packed)
    sources[key] = {
      data: await load(key),
      window,
      ...((variable ?? select) !== undefined && { variable, select }),
    };
  return { document: { ...document, sources }, metadata };
}

/** Its sources' addresses are made absolute, as they are relative to the document's own. */
export async function loadDocument(source: FileSource, options: TaskOptions): Promise<Loaded> {
  let address: string | URL = '';
  const { document, metadata } = await fetchAndDecode<Loaded>(
    'pf-app',
    source,
    options,
    async (bytes, from) => {
      address = from ?? '';
      if (isZip(bytes)) return unpacked(bytes, source);
      const file = new TextFile(bytes);
      if (file.encoding.isUnknown) throw new Error(NOT_UNICODE);
      const text = file.whole();
      if (text.trim() === '') throw new Error('it is empty.');
      return {
        document: /^\s*(\{\s*["}/]|\[|\/[/*])/.test(text)
          ? (await parseJson(bytes, {}, options, 'settings')).value
          : await parseYaml(text),
      };
    },
  );
  const base = new URL(address, globalThis.document?.baseURI);
  const located = (own: unknown): unknown =>
    isRecord(own) && typeof own.src === 'string' && URL.canParse(own.src, base)
      ? { ...own, src: new URL(own.src, base).href }
      : own;
  if (!isRecord(document)) return { document };
  const { sources, views } = document;
  // A layer such as a basemap may have a src of its own.
  const withLayers = (view: unknown): unknown => {
    if (!isRecord(view)) return view;
    if (Array.isArray(view.layers)) return { ...view, layers: view.layers.map(located) };
    return view.plot ? { ...view, plot: withLayers(view.plot) } : view;
  };
  const absolute = {
    ...(isRecord(sources) && { sources: mapValues(sources, located) }),
    ...(isRecord(views) && { views: mapValues(views, withLayers) }),
  };
  return { document: { ...document, ...absolute }, metadata };
}
