// How lines and areas look when they are few. It is loaded with the first layer of those.
export { seriesOf } from './series.js';
export { Solid } from './solid.js';
