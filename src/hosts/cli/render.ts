import { aboutOf } from '../../core/about.js';
import { PixelfoldError, quote } from '../../core/errors.js';
import { boolean, text } from '../../core/options/types.js';
import { checkOptions, defaulted, OptionPath, required } from '../../core/options/schema.js';
import { checkView, viewSchema } from '../../core/view.js';
import { encodePng } from '../../io/png.js';
import { Pyramid } from '../../sources/pyramid/pyramid.js';
import { runFlags, withEngine } from './engine.js';
import { outputAt } from './files.js';
import { parseFlags, usageError } from './flags.js';
import { gridOf } from './grids.js';
import { inputFlags, inputOf, manifestAt } from './input.js';
import { pipelineFlags, stepsOf } from './pipeline-flags.js';
import { printable } from './terminal.js';

const own = { out: required(text), snap: defaulted(boolean, false) };

export async function render(args: string[], signal: AbortSignal): Promise<void> {
  const given = parseFlags(
    args,
    { ...own, ...runFlags, ...pipelineFlags, ...viewSchema, ...inputFlags },
    true,
  );
  if (!given.has('out')) throw usageError('--out must name the PNG file to write.');
  const { out, snap } = checkOptions(own, given.read(own), new OptionPath('invalid-option', 'render'));
  if (/\.(?!png$)[a-z]{3,4}$/i.test(out))
    throw usageError(`--out is written as PNG, so it cannot be called ${quote(out)}.`);
  if (out === '-' && process.stdout.isTTY)
    throw usageError('--out - needs standard output to be a file or a pipe.');
  const steps = await stepsOf(given, signal);
  const wanted = { width: 900, height: 525, ...given.read(viewSchema) };
  let view = checkView(wanted);
  if (snap && !manifestAt(given.file)) throw usageError('--snap goes only with a pyramid.');
  const write = await outputAt(out, given.files);

  await withEngine('render', given, signal, async (engine, task) => {
    // A view that wraps would read a stream once for each copy of the world.
    const use = view.wrap ? { needsDegrees: true } : { steps, needsDegrees: view.yScale === 'mercator' };
    const input = await inputOf(given, task, use);
    if (input instanceof Pyramid) view = snap ? input.snap(wanted) : input.viewOf(wanted);
    const image = await engine.run(input, steps, view, task);
    if (!('kind' in image) || image.kind !== 'image')
      throw new PixelfoldError('invalid-step', '--steps must end in one image. Add {"op": "shade"}.');
    await write(await encodePng(image), signal);
    const about = aboutOf(await gridOf(given));
    const note = about?.noteIn?.(view) ?? about?.note;
    const ranges = `x from ${image.xRange.join(' to ')}, y from ${image.yRange.join(' to ')}`;
    return `Wrote ${out}: ${image.width} × ${image.height}, ${ranges}, on the ${engine.backend === 'cpu' ? 'CPU' : 'GPU'}.${note ? ` ${printable(note)}.` : ''}`;
  });
}
