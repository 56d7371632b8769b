import { encode } from 'fast-png';
import { loadAny, loadJson } from '../data/read/load-any.js';
import { loadMesh } from '../data/read/load-mesh.js';
import { kebabCase } from '../data/util.js';
import { PixelfoldError, quote } from '../errors.js';
import { color } from '../pipeline/color.js';
import { fileAttributes } from '../pipeline/file-attributes.js';
import { glyphSchemas } from '../pipeline/glyph-steps.js';
import { imageSchemas } from '../pipeline/image-steps.js';
import { boolean, choice, integer, text } from '../pipeline/kinds.js';
import { checkOptions, defaulted, optional, Place, required } from '../pipeline/options.js';
import { checkSteps, schemas, type SourceOp, type Step } from '../pipeline/steps.js';
import type { Input } from '../pipeline/values.js';
import { checkView, viewSchema } from '../pipeline/view.js';
import { openEngine } from './engine.js';
import { isMeshName, outputAt, sourceAt } from './files.js';
import { parseFlags, usageError, type Arguments, type Flags } from './flags.js';
import { printable, ProgressBar } from './terminal.js';

const GLYPHS = [...Object.keys(glyphSchemas), 'regrid'] as SourceOp[];

const own = {
  out: required(text),
  steps: optional(text),
  backend: defaulted(choice('auto', 'webgpu', 'cpu'), 'auto'),
  quiet: defaulted(boolean, false),
};

const finishing = { spread: integer(), background: color };
const glyphFlags: Flags = Object.assign({}, ...GLYPHS.map((op) => schemas[op]));
const pipelineFlags: Flags = { glyph: text, ...glyphFlags, ...imageSchemas.shade, ...finishing };

function stepsOfFlags({ file, read, has }: Arguments): unknown[] {
  const { glyph = isMeshName(file) ? 'trimesh' : 'points' } = read({ glyph: text });
  const op = choice(...GLYPHS).check(glyph, new Place('invalid-option', '--glyph'));
  const stray = Object.keys(glyphFlags).find((name) => has(name) && !(name in schemas[op]));
  if (stray) throw usageError(`--${kebabCase(stray)} does not go with --glyph ${op}.`);
  const { spread, background } = read(finishing);
  return [
    { op, ...read(schemas[op]) },
    { op: 'shade', ...read(imageSchemas.shade) },
    ...(spread === undefined ? [] : [spread === 'auto' ? { op: 'dynspread' } : { op: 'spread', px: spread }]),
    ...(background === undefined ? [] : [{ op: 'background', color: background }]),
  ];
}

async function stepsOfFile(path: string, { has }: Arguments): Promise<unknown> {
  const clash = Object.keys(pipelineFlags).find(has);
  if (clash) throw usageError(`--steps is the whole pipeline, so --${kebabCase(clash)} cannot go with it.`);
  return loadJson(await sourceAt(path), '--steps');
}

export async function render(args: string[], signal: AbortSignal): Promise<void> {
  const given = parseFlags(args, { ...own, ...pipelineFlags, ...viewSchema, ...fileAttributes });
  if (!given.has('out')) throw usageError('--out must name the PNG file to write.');
  const {
    out,
    steps: stepsPath,
    backend,
    quiet,
  } = checkOptions(own, given.read(own), new Place('invalid-option', 'render'));
  if (/\.(?!png$)[a-z]{3,4}$/i.test(out))
    throw usageError(`--out is written as PNG, so it cannot be called ${quote(out)}.`);
  if (out === '-' && process.stdout.isTTY)
    throw usageError('--out - needs standard output to be a file or a pipe.');
  // All that can be wrong without the data is found before it is read.
  const steps = (
    stepsPath === undefined ? stepsOfFlags(given) : await stepsOfFile(stepsPath, given)
  ) as Step[];
  const isMesh = checkSteps(steps).some(({ op }) => op === 'trimesh');
  const view = checkView({ width: 900, height: 525, ...given.read(viewSchema) });
  const write = await outputAt(out, given.file);

  const bar = new ProgressBar(quiet);
  const task = { signal, onProgress: bar.show };
  const engine = await openEngine(backend);
  try {
    const input = await (isMesh ? loadMesh : loadAny)(await sourceAt(given.file), {
      ...task,
      ...given.read(fileAttributes),
    });
    const image = await engine.run(input as Input, steps, view, task);
    if (!('kind' in image) || image.kind !== 'image')
      throw new PixelfoldError('invalid-step', '--steps must end in one image. Add {"op": "shade"}.');
    await write(encode({ width: image.width, height: image.height, data: image.data }), signal);
    bar.clear();
    const ranges = `x from ${image.xRange.join(' to ')}, y from ${image.yRange.join(' to ')}`;
    if (!quiet)
      console.error(
        printable(
          `Wrote ${out}: ${image.width} × ${image.height}, ${ranges}, on the ${engine.backend === 'cpu' ? 'CPU' : 'GPU'}.`,
        ),
      );
  } finally {
    bar.clear();
    engine.destroy();
  }
}
