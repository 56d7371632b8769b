// How long the gallery's dashboard takes from a move of a brush until all its views are drawn.
import '../src/elements/index.js';
import type { LinkElement } from '../src/elements/index.js';
import type { Selection } from '../src/index.js';
import { typical } from './timing.js';

export interface Brushing {
  name: string;
  /** Of the first move, which nothing has been prepared for. */
  firstMs: number;
  ms: number;
  /** Of all flights, at the last move. */
  share: number;
  uploadedBytes: number;
}

/** The first prepares the columns, and the next two the views. */
const UNTIMED = 3;
const MOVES = 13;

const lasso = (shift: number): [number, number][] =>
  Array.from({ length: 60 }, (_, i) => [
    900 + shift + 500 * Math.cos(i / 9.55),
    60 + 50 * Math.sin(i / 9.55),
  ]);

const BRUSHES: Record<string, (move: number) => Selection> = {
  'a narrow brush': (move) => ({ ranges: { delay: [30 + move, 120 + move] } }),
  'a wide brush': (move) => ({ ranges: { distance: [100 + 10 * move, 1500] } }),
  'a lasso': (move) => ({ polygon: { x: 'distance', y: 'delay', points: lasso(10 * move) } }),
};

/** With no change in the selection, this only waits for what is under way. */
const whenPrepared = (link: LinkElement): Promise<void> => link.prepareBrush();

/** The selection is set by the program, so the brushed histogram is counted again too, which a gesture spares it. */
export async function measureBrushing(page: string): Promise<Brushing[]> {
  const markup = new DOMParser().parseFromString(await (await fetch(page)).text(), 'text/html');
  const link = document.importNode(markup.querySelector('pf-link')!, true);
  link.style.cssText = 'position: fixed; inset: 0; display: grid; grid-template-columns: 2fr 1fr 1fr';
  for (const view of link.querySelectorAll<HTMLElement>('pf-plot, pf-table')) view.style.height = '340px';
  document.body.append(link);
  await link.rendered;
  const engine = await link.querySelector('pf-plot')!.engine;
  const table = link.querySelector('pf-table')!;
  const rows = table.rowCount;

  const results: Brushing[] = [];
  for (const [name, selectionAt] of Object.entries(BRUSHES)) {
    const { uploadedBytes } = engine.stats();
    const times = [];
    for (let move = 0; move < UNTIMED + MOVES; move++) {
      const start = performance.now();
      link.select(selectionAt(move));
      await link.rendered;
      times.push(performance.now() - start);
      if (move < UNTIMED) await whenPrepared(link);
    }
    results.push({
      name,
      firstMs: times[0],
      ms: typical(times.slice(UNTIMED)),
      share: table.rowCount / rows,
      uploadedBytes: engine.stats().uploadedBytes - uploadedBytes,
    });
  }
  link.remove();
  return results;
}
