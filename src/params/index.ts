export { batch } from './batch.js';
export * as param from './param.js';
export { bind, derived, watch } from './reactive.js';
export type { SavedParams } from './saved.js';
export type {
  Action as ParamAction,
  AnyParam,
  Derived,
  Description as ParamDescription,
  Group as ParamGroup,
  Param,
} from './types.js';
