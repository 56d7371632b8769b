import { shade, spread, dynspread, stack, background } from '../built-in.js';

export * from './shared-options.js';

export const imageSchemas = {
  shade: shade.definition.options,
  spread: spread.definition.options,
  dynspread: dynspread.definition.options,
  stack: stack.definition.options,
  background: background.definition.options,
};
