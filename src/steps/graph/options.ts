import { randomLayout, circularLayout, forceLayout, connect, bundle } from '../built-in.js';

export * from './shared-options.js';

export const graphSchemas = {
  randomLayout: randomLayout.definition.options,
  circularLayout: circularLayout.definition.options,
  forceLayout: forceLayout.definition.options,
  connect: connect.definition.options,
  bundle: bundle.definition.options,
};
