// The entry of dist/pixelfold.js, for a script tag.
export * from './elements/index.js';
export * from './index.js';
