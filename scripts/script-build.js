import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { build } from 'rolldown';
import { Visitor } from 'rolldown/utils';
import { bundle } from './bundle.js';

/** What a first picture needs on WebGPU. With all that it imports, it would otherwise be over a dozen files. */
const FIRST_KERNELS = /[\\/](aggregate|shade|spread)\.gpu-\w+\.js$/;

/** What builds a spatial index, with the script of its workers. */
const INDEX = /[\\/](spatial-index|sort\.worker)-\w+\.js$/;

const COMPACT = {
  css: (text) => text.replace(/\/\*.*?\*\//gs, '').replace(/\s*([{};,])\s+|(:) /g, '$1$2'),
  html: (text) => text.replace(/\s*\n\s*/g, ' '),
};

/** Minifiers leave the text of Lit's styles and templates alone. */
const compactTemplates = {
  name: 'compact-templates',
  transform(code, id) {
    if (!id.includes('draft') || !code.includes('from "lit"')) return null;
    const pieces = [];
    const collect = ({ tag, quasi }) => {
      // esbuild numbers the names that several files import.
      const compact = COMPACT[tag.name?.replace(/\d+$/, '')];
      if (compact) pieces.push(...quasi.quasis.map(({ start, end }) => ({ start, end, compact })));
    };
    new Visitor({ TaggedTemplateExpression: collect }).visit(this.parse(code));
    for (const { start, end, compact } of pieces.sort((a, b) => b.start - a.start))
      code = code.slice(0, start) + compact(code.slice(start, end)) + code.slice(end);
    return code;
  },
};

/**
 * The first part lends hundreds of names to the others, each as `a as b`. Under their own names they take half the bytes.
 * Only the entry's names are public.
 */
const plainExports = {
  name: 'plain-exports',
  generateBundle(_, files) {
    const first = Object.values(files).find(({ name }) => name === 'first');
    const [list, pairs] = /export\{([^}]*)\};?\s*$/.exec(first.code);
    const split = (text) => text.split(',').map((pair) => pair.split(' as '));
    const own = new Map(split(pairs).map(([local, exported = local]) => [exported, local]));
    first.code = first.code.replace(list, () => `export{${[...new Set(own.values())].sort()}};`);
    const taking = new RegExp(`\\{([^{}]+)\\}(?=from"[^"]*${basename(first.fileName)}")`, 'g');
    for (const file of Object.values(files).filter(({ code }) => code?.match(taking))) {
      const renamed = ([exported, local = exported]) => `${own.get(exported)} as ${local}`;
      file.code = file.code.replace(taking, (_, names) => `{${split(names).map(renamed)}}`);
    }
  },
};

/**
 * For a script tag: the package with its dependencies included. esbuild would cut the first download into dozens of
 * files, which compress badly, so Rolldown does the cutting.
 */
export async function buildScripts(outdir) {
  const draft = join(outdir, 'draft');
  await bundle({
    entryPoints: { pixelfold: 'src/standalone.ts' },
    packages: 'external',
    sourcemap: false,
    outdir: draft,
  });
  await build({
    input: { pixelfold: join(draft, 'pixelfold.js') },
    plugins: [compactTemplates, plainExports],
    // Otherwise the entry would also export what its parts share, under minified names.
    preserveEntrySignatures: 'strict',
    output: {
      dir: outdir,
      minify: true,
      comments: { legal: true, annotation: false, jsdoc: false },
      codeSplitting: {
        groups: [
          // All that the entry imports at once goes into one part, which compresses as a whole.
          { name: 'first', tags: ['$initial'], priority: 1 },
          { name: 'webgpu', test: FIRST_KERNELS },
          { name: 'index', test: INDEX },
        ],
      },
      chunkFileNames: 'parts/[hash:7].js',
    },
  });
  await rm(draft, { recursive: true });
}
