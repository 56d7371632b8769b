import { Engine } from '../engine/engine.js';
import { OptionPath } from '../core/options/schema.js';
import type { GraphInput } from '../core/values.js';
import type { ForceLayout, ForceLayoutOptions } from './force-layout.js';
import type { GillMatsuno, GillMatsunoOptions } from './gill-matsuno/model.js';

export type { ForceLayout, ForceLayoutOptions } from './force-layout.js';
export type { GillMatsuno, GillMatsunoOptions, SteadyState } from './gill-matsuno/model.js';
export type { Snapshot } from './snapshot.js';

function checkEngine(owner: string, engine: unknown): void {
  if (engine instanceof Engine) return;
  const path = new OptionPath('invalid-option', owner, 'its first argument');
  path.expected('an engine, from `await createEngine()`', engine);
}

/** The Gill–Matsuno shallow-water model, at rest. */
export async function createGillMatsuno(
  engine: Engine,
  options: GillMatsunoOptions = {},
): Promise<GillMatsuno> {
  checkEngine('createGillMatsuno', engine);
  const model = new (await import('./gill-matsuno/model.js')).GillMatsuno(engine, options);
  await model.reset();
  return model;
}

/** ForceAtlas2, before its first iteration. */
export async function createForceLayout(
  engine: Engine,
  graph: GraphInput,
  options: ForceLayoutOptions = {},
): Promise<ForceLayout> {
  checkEngine('createForceLayout', engine);
  return new (await import('./force-layout.js')).ForceLayout(engine, graph, options);
}
