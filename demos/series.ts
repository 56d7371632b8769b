import 'pixelfold/elements';
import { seededNormal } from './lib/random.js';

const DAYS = Array.from({ length: 41 }, (_, i) => 3 * i);
const TRENDS: Record<string, (day: number) => number> = {
  growing: (day) => 14 / (1 + Math.exp((55 - day) / 12)),
  seasonal: (day) => 3.5 * Math.sin(day / 9),
  fading: (day) => 19 * Math.exp(-day / 45) - 11,
};

const normal = seededNormal(42);
const kinds = Object.keys(TRENDS);
const rows = Array.from({ length: 10_000 }, (_, series) => {
  const kind = kinds[series % kinds.length];
  const strength = 1 + 0.15 * normal();
  let [wander, speed] = [0.5 * normal(), 0];
  const values = DAYS.map(
    (day) => strength * TRENDS[kind](day) + (wander += speed = 0.6 * speed + 0.08 * normal()),
  );
  return { series, kind, values };
});

Object.assign(document.querySelector('pf-lines')!, { x: DAYS, data: rows });
