import { contours } from '../built-in.js';

export * from './shared-options.js';

export const contoursSchema = contours.definition.options;
