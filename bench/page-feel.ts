// How a plot feels: how soon a file shows, and whether zooming holds up the page.
import { makeClusters } from '../demos/lib/clusters.js';
import '../src/elements/index.js';
import type { PlotElement } from '../src/elements/index.js';

export interface Feel {
  /** From setting `src` to the first picture, and to the complete one. */
  firstPictureMs: number;
  wholeFileMs: number;
  /** While zooming. Browsers report only tasks over 50 ms; undefined where they report none at all. */
  longTasks?: number[];
  /** The longest wait of a timer that asks for every turn, which shows shorter tasks too. */
  longestWaitMs: number;
  frames: { exact: number; previews: number };
}

const WHEEL_TURNS = 150;

function addPlot(): PlotElement {
  const plot = document.body.appendChild(document.createElement('pf-plot'));
  plot.style.cssText =
    'position: fixed; left: 0; top: 0; width: 960px; height: 570px; opacity: 0; pointer-events: none';
  return plot;
}

async function measureLoading(src: string): Promise<Pick<Feel, 'firstPictureMs' | 'wholeFileMs'>> {
  const plot = addPlot();
  const start = performance.now();
  let firstPictureMs = 0;
  plot.addEventListener('pf-render', () => (firstPictureMs ||= performance.now() - start));
  plot.append(Object.assign(document.createElement('pf-points'), { src, x: 'date', y: 'delay' }));
  await plot.rendered.finally(() => plot.remove());
  return { firstPictureMs, wholeFileMs: performance.now() - start };
}

/** Zooming starts straight after the first frame, so the index is built meanwhile. */
async function measureZooming(rows: number): Promise<Pick<Feel, 'longTasks' | 'longestWaitMs' | 'frames'>> {
  const plot = addPlot();
  plot.append(
    Object.assign(document.createElement('pf-points'), { data: makeClusters(rows), x: 'x', y: 'y' }),
  );
  await plot.rendered;
  const frames = { exact: 0, previews: 0 };
  plot.addEventListener('pf-render', ({ detail }) => frames[detail.exact ? 'exact' : 'previews']++);
  await new Promise((resolve) => setTimeout(resolve));

  const longTasks: number[] = [];
  const observer = new PerformanceObserver((list) =>
    longTasks.push(...list.getEntries().map(({ duration }) => duration)),
  );
  observer.observe({ entryTypes: ['longtask'] });
  let [last, longestWaitMs] = [performance.now(), 0];
  const timer = setInterval(
    () => (longestWaitMs = Math.max(longestWaitMs, -last + (last = performance.now()))),
  );
  const frame = plot.shadowRoot?.querySelector('.frame');
  for (let turn = 0; turn < WHEEL_TURNS; turn++) {
    frame?.dispatchEvent(
      new WheelEvent('wheel', { deltaY: -25, clientX: 450, clientY: 230, cancelable: true }),
    );
    // Now and then a pause, in which the exact frame comes.
    await new Promise((resolve) => setTimeout(resolve, turn % 30 === 29 ? 700 : 33));
  }
  await plot.rendered;
  clearInterval(timer);
  observer.disconnect();
  plot.remove();
  return {
    longTasks: PerformanceObserver.supportedEntryTypes.includes('longtask') ? longTasks : undefined,
    longestWaitMs,
    frames,
  };
}

export async function measureFeel(src: string, rows: number): Promise<Feel> {
  return { ...(await measureLoading(src)), ...(await measureZooming(rows)) };
}
