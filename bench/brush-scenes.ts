// Dashboards that bench/brushing.js drags a brush over with real pointer events, and the clocks that time them.
import { makeClusters, type Clusters } from '../demos/lib/clusters.js';
import '../src/elements/index.js';
import { nextTask } from '../src/core/pace.js';

/** The brush is in a histogram of `value`. */
export interface Scene {
  /** The brushed histogram's frame, in the window. */
  frame: { left: number; top: number; width: number; height: number };
  /** Resolves when the views show the latest selection in the document, and then when the frame with that has been drawn. */
  updated(): Promise<unknown>;
  painted(): Promise<unknown>;
  prepared(): Promise<unknown>;
  /** For each view that follows the brush, calls back whenever it has a new picture. */
  watchers: ((onPicture: () => void) => void)[];
  /** The brush's ends, and the rows that the other histogram counts. */
  shown(): { range: number[]; count: number };
}

/** In CSS pixels, with the axes. Both libraries get these. */
export const LAYOUT = { width: 480, height: 320, bins: 40, value: [0, 60], x: [-8, 8], y: [-8, 8] };

const histogram = (name: 'value' | 'x' | 'y'): string =>
  `<pf-plot><pf-histogram x="${name}" bins="${LAYOUT.bins}" range="${LAYOUT[name].join(' ')}"></pf-histogram></pf-plot>`;

const DENSITY = `<pf-plot x-range="${LAYOUT.x.join(' ')}" y-range="${LAYOUT.y.join(' ')}">
  <pf-points x="x" y="y" how="log" spread="none"></pf-points></pf-plot>`;

async function showPixelfold({ x, y, value }: Clusters, third: string): Promise<Scene> {
  document.body.innerHTML = `<style>pf-plot { width: ${LAYOUT.width}px; height: ${LAYOUT.height}px; float: left }</style>
    <pf-link unselected="hide" axes="none">${histogram('value')}${histogram('x')}${third}</pf-link>`;
  const link = document.querySelector('pf-link')!;
  link.data = { x, y, value };
  await link.rendered;
  const [brushed, ...others] = link.querySelectorAll('pf-plot');
  return {
    frame: brushed.shadowRoot!.querySelector('.frame')!.getBoundingClientRect().toJSON(),
    updated: () => link.rendered,
    painted: () => new Promise(requestAnimationFrame).then(() => nextTask()),
    prepared: () => link.prepareBrush(brushed.selectable),
    // Bars send no `pf-render` for a picture that is already behind the brush, though the user sees it.
    watchers: others.map(({ layers: [layer] }) => (onPicture) => {
      if (layer.localName === 'pf-points') return layer.addEventListener('pf-render', onPicture);
      new MutationObserver(onPicture).observe(layer.shadowRoot!, { subtree: true, attributeFilter: ['d'] });
    }),
    shown: () => ({
      range: link.selection?.ranges?.value as number[],
      count: others[0].querySelector('pf-histogram')!.bars.reduce((sum, bar) => sum + Number(bar.value), 0),
    }),
  };
}

let data: Clusters;
let scene: Scene;
let longTasks: number[];
let enteredAt: number;
let lastMove: Promise<{ updatedMs: number; paintedMs: number; sinceEntryMs: number }>;
let isTimingMoves = true;
let stopCounting: () => number;

async function timeMove({ timeStamp }: PointerEvent): typeof lastMove {
  await scene.updated();
  const updatedMs = performance.now() - timeStamp;
  await scene.painted();
  return { updatedMs, paintedMs: performance.now() - timeStamp, sinceEntryMs: performance.now() - enteredAt };
}

export const brushScenes = {
  /** `kind` is 'histograms', 'density', or the address of a module whose `show` makes a peer's scene. */
  async showBrushScene(kind: string, rows: number, options?: object): Promise<Scene['frame']> {
    data = makeClusters(rows);
    if (kind === 'histograms' || kind === 'density')
      scene = await showPixelfold(data, kind === 'density' ? DENSITY : histogram('y'));
    else scene = await (await import(kind)).show(data, LAYOUT, options);
    await scene.painted();
    longTasks = [];
    new PerformanceObserver((list) =>
      longTasks.push(...list.getEntries().map(({ duration }) => duration)),
    ).observe({
      entryTypes: ['longtask'],
    });
    addEventListener('pointerover', ({ timeStamp }) => (enteredAt ??= timeStamp), true);
    addEventListener(
      'pointermove',
      (event) => {
        // After the library's own listeners, which for one of them take the mouse event that follows this.
        if (event.buttons > 0 && isTimingMoves) lastMove = nextTask().then(() => timeMove(event));
      },
      true,
    );
    return scene.frame;
  },

  lastMove: () => lastMove,

  whenBrushPrepared: () => scene.prepared().then(() => performance.now() - enteredAt),

  /** Counts, for each view, the animation frames in which it shows something new. */
  startCountingFrames(): void {
    isTimingMoves = false;
    const start = performance.now();
    const views = scene.watchers.map((watch) => {
      const view = { isNew: false, frames: 0 };
      watch(() => (view.isNew = true));
      return view;
    });
    let request = requestAnimationFrame(function count() {
      for (const view of views)
        Object.assign(view, { frames: view.frames + Number(view.isNew), isNew: false });
      request = requestAnimationFrame(count);
    });
    stopCounting = () => {
      cancelAnimationFrame(request);
      return (1000 * Math.min(...views.map(({ frames }) => frames))) / (performance.now() - start);
    };
  },

  /** The frames a second are the slowest view's. `countError` is how far the histogram is from a plain loop's count. */
  async finishBrushing(): Promise<{ framesPerSecond: number; longTasks: number[]; countError: number }> {
    const framesPerSecond = stopCounting();
    await scene.updated();
    await scene.painted();
    const during = [...longTasks];
    const { range, count } = scene.shown();
    const [low, high] = LAYOUT.x;
    let wanted = 0;
    for (let row = 0; row < data.x.length; row++)
      if (
        data.value[row] >= range[0] &&
        data.value[row] <= range[1] &&
        data.x[row] >= low &&
        data.x[row] <= high
      )
        wanted++;
    return { framesPerSecond, longTasks: during, countError: count - wanted };
  },
};
