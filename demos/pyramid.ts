import 'pixelfold/elements';
import { points, pyramidSource } from 'pixelfold';

const FEW = 300_000;

const plot = document.querySelector('pf-plot')!;
const output = document.querySelector('output')!;

// A page that shows no figures needs only src="galaxy/pyramid.json".
const source = await pyramidSource('galaxy/pyramid.json');
document.querySelector('pf-link')!.data = source;
const engine = await plot.engine;

let counting = new AbortController();
let counted = '';

function report(): void {
  const megabytes = (source.stats().fetchedBytes / 1e6).toFixed(2);
  if (counted)
    output.value = `${counted} of ${source.length.toLocaleString('en')} rows counted. ${megabytes} MB fetched in all.`;
}

/** The plot draws cells of one to two pixels. This asks for the same, and so finds them in the cache. */
async function countRows(): Promise<void> {
  counting.abort();
  const { signal } = (counting = new AbortController());
  const { width, height, xRange, yRange } = plot.view!;
  const view = source.snap({
    width: Math.floor(width / Math.SQRT2),
    height: Math.floor(height / Math.SQRT2),
    xRange,
    yRange,
  });
  const grid = await engine.run(source, [points()], view, { signal }).catch(() => undefined);
  if (!grid) return;
  const rows = Float64Array.from(grid.data).reduce((a, b) => a + b);
  counted = rows.toLocaleString('en');
  // A histogram needs the rows themselves, and would else fetch megabytes of them or say that it cannot.
  document.querySelector<HTMLElement>('#ages')!.hidden = rows > FEW;
  document.querySelector<HTMLElement>('#hint')!.hidden = rows <= FEW;
  report();
}

plot.addEventListener('pf-render', () => void countRows());
// Hover and the histogram fetch too.
setInterval(report, 500);
