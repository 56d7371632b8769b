// The `param` namespace.
export * from './builders.js';
export * from './operations.js';
export { load, save } from './saved.js';
export type {
  ChoiceSettings,
  CommonSettings,
  DateSettings,
  GroupSettings,
  ListSettings,
  NumberSettings,
  StringSettings,
  ValueSettings,
} from './types.js';
