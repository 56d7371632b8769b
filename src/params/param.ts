// The `param` namespace.
export * from './builders.js';
export * from './operations.js';
export { load, save } from './saved.js';
