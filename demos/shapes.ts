import 'pixelfold/elements';
import { derived, param, type AnyParam } from 'pixelfold';
import { attractor, harmonograph, rosette } from './lib/shapes.js';

/** Coefficients that give a figure. Many others collapse to a few points. */
const ATTRACTORS = [
  { a: -1.4, b: 1.6, c: 1, d: 0.7 },
  { a: -2, b: -2, c: -1.2, d: 2 },
  { a: -1.9, b: 1.9, c: 1, d: 0.7 },
  { a: -1.8, b: -2, c: -0.5, d: -0.9 },
  { a: 1.5, b: -1.8, c: 1.6, d: 0.9 },
];

const kind = param.choice('attractor', { choices: ['attractor', 'harmonograph', 'rosette'], label: 'Shape' });
const onlyFor = (name: typeof kind.value) => ({ hidden: derived(() => kind.value !== name) });

const coefficient = (name: keyof (typeof ATTRACTORS)[0]) =>
  param.number(ATTRACTORS[0][name], {
    label: name,
    min: -5,
    max: 5,
    softMin: -2.5,
    softMax: 2.5,
    step: 0.01,
  });

const pendulum = (frequency: number, swing: number) =>
  param.group({
    frequency: param.integer(frequency, { min: 1, max: 9 }),
    swing: param.number(swing, { min: 0, max: 1, step: 0.01 }),
  });

function nextAttractor(): void {
  param.update(shape.attractor, ATTRACTORS[(another.value + 1) % ATTRACTORS.length]);
}

const another: AnyParam<number> = param.action(nextAttractor, { label: 'Try another' });

const shape = param.group({
  kind,
  points: param.choice(400_000, { choices: [100_000, 400_000, 1_000_000, 4_000_000] }),
  attractor: param.group(
    { a: coefficient('a'), b: coefficient('b'), c: coefficient('c'), d: coefficient('d'), another },
    onlyFor('attractor'),
  ),
  harmonograph: param.group(
    {
      detune: param.number(0.008, { min: -0.05, max: 0.05, step: 0.001 }),
      damping: param.number(1.6, { min: 0, softMax: 5, step: 0.1 }),
      pen: pendulum(2, 1),
      paper: pendulum(3, 0.6),
    },
    onlyFor('harmonograph'),
  ),
  rosette: param.group(
    {
      petals: param.integer(9, { min: 1, softMax: 24 }),
      rings: param.integer(120, { min: 1, softMax: 300 }),
      depth: param.number(0.22, { min: 0, max: 1, step: 0.01 }),
      twist: param.number(2.5, { softMin: -6, softMax: 6, step: 0.05 }),
      radii: param.range([0.05, 1], { min: 0, max: 1, step: 0.01 }),
    },
    onlyFor('rosette'),
  ),
  style: param.group(
    {
      cmap: param.choice('inferno', {
        choices: ['inferno', 'fire', 'magma', 'viridis', 'cividis', 'turbo', 'ylgnbu_r'],
        label: 'Colour map',
      }),
      how: param.choice('eq_hist', { choices: ['eq_hist', 'log', 'cbrt', 'linear'], label: 'Shading' }),
      spread: param.integer(0, { min: 0, max: 3, docs: 'Grows each point, in pixels.' }),
    },
    { collapsed: false },
  ),
  reset: param.action((): void => param.reset(shape), { label: 'Reset all' }),
});

const phase = param.integer(0, {
  min: 0,
  max: 357,
  step: 3,
  label: 'Phase',
  format: (degrees) => `${degrees}°`,
});

const plot = document.querySelector('pf-plot')!;

// Only the chosen shape's values are read, so the others, and the style, never cost new points.
const data = derived(() => {
  const [count, turn] = [shape.points.value, (phase.value * Math.PI) / 180];
  if (kind.value === 'attractor') return attractor(shape.attractor.value, count, turn);
  if (kind.value === 'harmonograph') return harmonograph(shape.harmonograph.value, count, turn);
  return rosette(shape.rosette.value, count, turn);
});

const layer = document.querySelector('pf-points')!;
layer.data = data;
layer.cmap = shape.style.cmap;
layer.how = shape.style.how;
layer.spread = shape.style.spread;
document.querySelector('pf-controls')!.params = shape;
Object.assign(document.querySelector('pf-player')!, { param: phase, wait: () => plot.rendered });
