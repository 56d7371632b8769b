import { wrapError } from './errors.js';
import { Answers } from './not-yet.js';

/** Lets synchronous code use a module that is loaded when first needed: until then, asking for it throws NotYet. */
export function onDemand<Module>(load: () => Promise<Module>): () => Module {
  const answers = new Answers();
  return () => answers.get('', () => loadPart(load));
}

export const loadPart = <Module>(load: () => Promise<Module>): Promise<Module> =>
  load().catch((error) => {
    throw wrapError(error, 'load-failed', 'A part of Pixelfold could not be loaded');
  });
