import { Engine } from '../engine/engine.js';
import { Place } from '../pipeline/options.js';
import type { GillMatsuno, GillMatsunoOptions } from './gill-matsuno/model.js';

export type { GillMatsuno, GillMatsunoOptions, SteadyState } from './gill-matsuno/model.js';
export type { Snapshot } from './snapshot.js';

/** The Gill–Matsuno shallow-water model, at rest. It needs WebGPU. */
export async function createGillMatsuno(
  engine: Engine,
  options: GillMatsunoOptions = {},
): Promise<GillMatsuno> {
  if (!(engine instanceof Engine))
    new Place('invalid-option', 'createGillMatsuno', 'its first argument').expected(
      'an engine, from `await createEngine()`',
      engine,
    );
  const model = new (await import('./gill-matsuno/model.js')).GillMatsuno(engine, options);
  await model.reset();
  return model;
}
