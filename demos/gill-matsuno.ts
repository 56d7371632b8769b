import 'pixelfold/elements';
import { createGillMatsuno, derived, param, watch, type GillMatsuno } from 'pixelfold';

/** Every resolution here is stable at the default dt of 0.02, so a frame is 0.2 units of time. */
const STEPS_A_FRAME = 10;
const FRAME = 0.2;

const plot = document.querySelector('pf-plot')!;
const player = document.querySelector('pf-player')!;
const status = document.querySelector('[role=status]')!;

const rate = (label: string) => param.number(0.1, { label, min: 0.02, max: 0.5, step: 0.01 });
const settings = param.group({
  resolution: param.choice(0.25, {
    choices: [0.5, 0.25, 0.125, 0.0625],
    format: (dx) => `${25 / dx + 1} × ${10 / dx + 1}`,
  }),
  reset: param.action((): Promise<void> => restart()),
  steady: param.action((): Promise<void> => settle(), { label: 'Run to steady state' }),
  heating: param.group({
    shape: param.choice('symmetric', { choices: ['symmetric', 'antisymmetric', 'both'] }),
    x: param.number(10, { label: 'East', min: 0, max: 25, step: 0.1 }),
    y: param.number(0, { label: 'North', min: -4, max: 4, step: 0.1 }),
    width: param.number(4, { min: 1, max: 12, step: 0.1 }),
    height: param.number(4, { min: 1, max: 8, step: 0.1 }),
  }),
  damping: param.group({ u: rate('Eastward wind'), v: rate('Northward wind'), p: rate('Pressure') }),
});
const { resolution, heating, damping } = settings;

/** Frames up to the last are snapshots. Moving to the one after it steps the model. */
const frame = param.integer(0, { min: 0, max: 1, format: (index) => (index * FRAME).toFixed(1) });
const frameOf = ({ steps }: { steps: number }): number => Math.floor(steps / STEPS_A_FRAME);
let model: GillMatsuno;
let stepping: Promise<unknown> = Promise.resolve();

const report = (error: Error): void => void (status.textContent = error.message);

async function restart(): Promise<void> {
  await model.reset();
  status.textContent = '';
  frame.value = 0;
}

async function settle(): Promise<void> {
  player.pause();
  const { steady, residual, steps } = await model.runToSteadyState();
  frame.value = frameOf(model);
  status.textContent = `${steady ? 'Steady' : 'Not yet steady'} after ${steps.toLocaleString('en')} more steps: nothing changes faster than ${residual.toExponential(1)}.`;
}

function dragHeating(): void {
  let pointer: { x: number; y: number } | null = null;
  let isHeld = false;
  const move = (): void => {
    if (!isHeld || !pointer) return;
    const within = (value: number, low: number, high: number): number =>
      Math.round(10 * Math.min(Math.max(value, low), high)) / 10;
    param.update(heating, { x: within(pointer.x, 0, 25), y: within(pointer.y, -4, 4) });
    // It takes effect from the latest frame on.
    if (frame.value < frameOf(model)) frame.value = frameOf(model);
    player.play();
  };
  plot.addEventListener('pf-pointer', ({ detail }) => ((pointer = detail), move()));
  plot.addEventListener('pointerdown', ({ button }) => ((isHeld = button === 0), move()));
  for (const type of ['pointerup', 'pointercancel']) addEventListener(type, () => (isHeld = false));
}

try {
  const snapshots = { every: STEPS_A_FRAME, keep: 300 };
  model = await createGillMatsuno(await plot.engine, {
    dx: resolution,
    dy: resolution,
    heating,
    damping,
    snapshots,
  });
  param.configure(frame, {
    min: derived(() => frameOf(model.snapshots[0])),
    max: derived(() => frameOf(model) + 1),
  });
  watch(frame, (index) => index > frameOf(model) && (stepping = model.step(STEPS_A_FRAME).catch(report)));
  watch(resolution, () => restart().catch(report));

  const shown = derived(() =>
    frame.value < frameOf(model) ? model.snapshots[frame.value - frameOf(model.snapshots[0])] : model,
  );
  for (const layer of plot.querySelectorAll<HTMLElementTagNameMap['pf-contours']>('pf-contours, pf-vectors'))
    layer.data = shown;
  Object.assign(plot.querySelector('pf-text')!, { x: heating.x, y: heating.y });
  Object.assign(player, { param: frame, loop: 'follow', wait: () => stepping.then(() => plot.rendered) });
  document.querySelector('pf-controls')!.params = settings;
  dragHeating();
  if (!matchMedia('(prefers-reduced-motion: reduce)').matches) player.play();
} catch (error) {
  plot.hidden = player.hidden = true;
  report(error as Error);
}
