// The pipeline that some flags stand for.
import { loadJson } from '../../io/load-any.js';
import type { TaskOptions } from '../../core/task.js';
import { kebabCase } from '../../core/util.js';
import { color } from '../../core/color/color.js';
import { shade } from '../../steps/image/shade.js';
import { choice, integer, text } from '../../core/options/types.js';
import { OptionPath } from '../../core/options/schema.js';
import { allDefinitions, checkSteps, type Step } from '../../steps/registry.js';
import { sourceAt } from './files.js';
import { usageError, type Arguments, type Flags } from './flags.js';
import { gridOf, stepFor } from './grids.js';

/** The options of each step that can draw a file, by its name. */
const GLYPHS = Object.fromEntries(
  allDefinitions()
    .filter(({ kind }) => kind === 'glyph' || kind === 'raster')
    .map(({ op, options }) => [op, options]),
);

const finishing = { spread: integer(), background: color };
const glyphFlags: Flags = Object.assign({}, ...Object.values(GLYPHS));
const partFlags: Flags = { glyph: text, ...glyphFlags, ...shade.definition.options, ...finishing };

export const pipelineFlags: Flags = { ...partFlags, steps: text };

async function stepsOfFlags(given: Arguments, coordinates: object, task: TaskOptions): Promise<unknown[]> {
  const { file, read, has } = given;
  const grid = await gridOf(given, task);
  const usual = (await stepFor(given)) ?? (/\.[23]dm(\.gz)?$/i.test(file) ? 'trimesh' : 'points');
  const { glyph = usual } = read({ glyph: text });
  const op = choice(...Object.keys(GLYPHS)).check(glyph, new OptionPath('invalid-option', '--glyph'));
  const stray = Object.keys(glyphFlags).find((name) => has(name) && !(name in GLYPHS[op]));
  if (stray) throw usageError(`--${kebabCase(stray)} does not go with --glyph ${op}.`);
  const { spread, background } = read(finishing);
  return [
    { op, ...read(GLYPHS[op]), ...coordinates },
    ...(grid?.kind === 'image' ? [] : [{ op: 'shade', ...read(shade.definition.options) }]),
    ...(spread === undefined ? [] : [spread === 'auto' ? { op: 'dynspread' } : { op: 'spread', px: spread }]),
    ...(background === undefined ? [] : [{ op: 'background', color: background }]),
  ];
}

async function stepsOfFile(path: string, { has }: Arguments): Promise<unknown> {
  const clash = [...Object.keys(partFlags), 'lon', 'lat'].find(has);
  if (clash) throw usageError(`--steps is the whole pipeline, so --${kebabCase(clash)} cannot go with it.`);
  return loadJson(await sourceAt(path), '--steps');
}

/** They are checked here, so that a wrong option is found before a table is read. A grid file says which step draws it. */
export async function stepsOf(
  given: Arguments,
  signal: AbortSignal,
  coordinates: object = {},
): Promise<Step[]> {
  const { steps: path } = given.read({ steps: text });
  const steps =
    path === undefined
      ? await stepsOfFlags(given, coordinates, { signal })
      : await stepsOfFile(path as string, given);
  checkSteps(steps);
  return steps as Step[];
}
