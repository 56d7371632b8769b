// Runs the cases of tests/reference in a page.
import { messageOf } from '../src/core/errors.js';
import { createGillMatsuno, type Engine, type GillMatsunoOptions } from '../src/index.js';
import {
  firstDifference,
  fromReference,
  toReference,
  type Tolerance,
  type Written,
} from './reference-values.js';

const FILES = [
  'points',
  'lines',
  'areas',
  'polygons',
  'meshes',
  'rasters',
  'shading',
  'operations',
  'analysis',
  'gill-matsuno',
];

type RunArguments = Parameters<Engine['run']>;

interface WrittenCase {
  name: string;
  input: string;
  steps: RunArguments[1];
  view?: RunArguments[2];
  /** In place of those three. */
  model?: GillMatsunoOptions;
  stepCount?: number;
  expected: Written;
  tolerance?: Tolerance;
}

export interface ReferenceCase {
  name: string;
  /** Resolves to the first difference or the error, or to undefined if the case passes. */
  check(engine: Engine): Promise<string | undefined>;
}

async function resultOf(engine: Engine, written: WrittenCase, input: Written): Promise<unknown> {
  if (!written.model) return engine.run(fromReference(input) as RunArguments[0], written.steps, written.view);
  const model = await createGillMatsuno(engine, { ...written.model, onWarning: () => {} });
  try {
    await model.step(written.stepCount);
    return await model.read();
  } finally {
    model.destroy();
  }
}

async function casesIn(file: string): Promise<ReferenceCase[]> {
  const { inputs = {}, cases }: { inputs?: Record<string, Written>; cases: WrittenCase[] } = (
    await import(`../tests/reference/${file}.json`)
  ).default;
  return cases.map((written) => ({
    name: `${file}: ${written.name}`,
    check: (engine) =>
      resultOf(engine, written, inputs[written.input])
        .then((result) => firstDifference(toReference(result), written.expected, written.tolerance))
        .catch(messageOf),
  }));
}

export const loadReferenceCases = async (): Promise<ReferenceCase[]> =>
  (await Promise.all(FILES.map(casesIn))).flat();
