// Which file each format and element gives, and what it is called.
import { saveArchive } from '../../io/app/archive.js';
import { FileNames, fillTemplate } from '../../io/app/file-names.js';
import { loadPart } from '../../core/on-demand.js';
import { outOfMemory, PixelfoldError } from '../../core/errors.js';
import { choice, oneOrMore } from '../../core/options/types.js';
import { checkOptions, OptionPath } from '../../core/options/schema.js';
import type { App, Link, Plot } from '../contracts.js';
import { contentOf, contentOfApp } from './content.js';
import {
  DOCUMENT_FORMATS,
  exportSchema,
  PLOT_FORMATS,
  type ExportFormat,
  type ExportSettings,
  type PlotFormat,
} from './formats.js';
import { pictureOf, whileResized } from './picture.js';

type Exportable = Plot | Link | App;

const path = new OptionPath('invalid-option', 'export');
const TYPES = {
  png: 'image/png',
  svg: 'image/svg+xml',
  arrow: 'application/vnd.apache.arrow.file',
  html: 'text/html',
  pixelfold: 'application/zip',
  zip: 'application/zip',
};

const isPlot = (element: unknown): element is Plot =>
  element instanceof Element && element.localName === 'pf-plot';
const isApp = (element: Element): element is App => element.localName === 'pf-app';

function fieldsOf(element: HTMLElement, index = 0): Record<string, string> {
  const [x, y] = (['x', 'y'] as const).map(
    (axis) => (isPlot(element) && element.contentsOf(axis).find(({ label }) => label)?.label) || '',
  );
  const id = element.dataset.view ?? element.id;
  const own = isApp(element) ? element.assembly?.document.title : element.title;
  const kind = isPlot(element) ? 'plot' : 'plots';
  const title = own || id || (x && y ? `${y} by ${x}` : kind);
  return { title, id, index: String(index + 1), x, y, date: new Date().toISOString().slice(0, 10) };
}

const stemOf = (element: HTMLElement, { name }: ExportSettings, index?: number): string =>
  fillTemplate(name, fieldsOf(element, index), path.at('name'));

async function plotFile(plot: Plot, format: PlotFormat, settings: ExportSettings): Promise<BlobPart> {
  if (format !== 'arrow') return pictureOf(plot, format, settings);
  const [{ aggregateOf }, { arrowFile }] = await loadPart(() =>
    Promise.all([import('./aggregate.js'), import('../../io/app/packing.js')]),
  );
  return arrowFile(await whileResized(plot, settings, () => aggregateOf(plot)))[1] as BlobPart;
}

async function documentFile(
  element: Exportable,
  format: ExportFormat,
  { metadata }: ExportSettings,
): Promise<BlobPart[]> {
  const content = await (isApp(element) ? contentOfApp(element) : contentOf(element));
  const archive = await saveArchive({ ...content, metadata: metadata ?? content.metadata });
  return format === 'html'
    ? (await loadPart(() => import('./offline-page.js'))).offlinePage(fieldsOf(element).title, archive)
    : [archive];
}

/** It includes the plots of small multiples. */
function plotsUnder(root: ParentNode): Plot[] {
  return [...root.querySelectorAll<HTMLElement>('pf-plot, pf-facets, pf-matrix')].flatMap((each) => {
    if ('plots' in each) return each.plots as Plot[];
    // The plot inside <pf-facets> is only the pattern of its copies.
    return each.closest('pf-facets') ? [] : [each as Plot];
  });
}

export async function exportTogether(
  given: Iterable<HTMLElement>,
  wanted: unknown,
  options: unknown,
  stem = 'plots',
): Promise<File> {
  const formats = oneOrMore(choice(...PLOT_FORMATS)).check(wanted, path.at('format'));
  const plots = [...(given?.[Symbol.iterator] ? given : [given])].map((plot, i) =>
    isPlot(plot) ? plot : path.at('plots').at(i).expected('a <pf-plot>', plot),
  );
  if (plots.length === 0) throw new PixelfoldError('invalid-option', 'export: there are no plots.');
  const settings = checkOptions(exportSchema, options ?? {}, path);
  const names = new FileNames();
  const files = new Map<string, Uint8Array>();
  for (const [i, plot] of plots.entries()) {
    await plot.rendered;
    for (const format of formats) {
      const name = names.take(stemOf(plot, settings, i), format);
      files.set(name, new Uint8Array(await new Blob([await plotFile(plot, format, settings)]).arrayBuffer()));
    }
  }
  const { zip } = await loadPart(() => import('../../io/compression/zip.js'));
  return new File([await zip(files)], names.take(stem, 'zip'), { type: TYPES.zip });
}

export async function exportElement(given: HTMLElement, wanted: unknown, options: unknown): Promise<File> {
  const format = choice<ExportFormat>(...PLOT_FORMATS, ...DOCUMENT_FORMATS).check(wanted, path.at('format'));
  const element = given as Exportable;
  const settings = checkOptions(exportSchema, options ?? {}, path);
  try {
    await element.rendered;
    const ofPlot = PLOT_FORMATS.find((each) => each === format);
    if (ofPlot && !isPlot(element))
      return await exportTogether(
        plotsUnder((isApp(element) && element.link) || element),
        format,
        options,
        fieldsOf(element).title,
      );
    const name = new FileNames().take(stemOf(element, settings), format);
    const parts = ofPlot
      ? [await plotFile(element as Plot, ofPlot, settings)]
      : await documentFile(element, format, settings);
    return new File(parts, name, { type: TYPES[format] });
  } catch (error) {
    throw outOfMemory(error) ?? error;
  }
}
