// Waits that run in the page. The harness has them as `pf.until` and `pf.idle`.

const PATIENCE_MS = 60_000;

/** Resolves once a condition holds. In the end it gives up quietly, so that the assertion after it says what is wrong. */
export async function until(condition) {
  const end = performance.now() + PATIENCE_MS;
  while (!condition() && performance.now() < end) await new Promise((resolve) => setTimeout(resolve, 5));
}

/** Resolves when the browser has told the observers of an element whether it is on screen. */
const observed = (element) =>
  new Promise((resolve) => {
    const observer = new IntersectionObserver(() => resolve(observer.disconnect()));
    observer.observe(element);
  });

/**
 * For a test that nothing happens. It lets a plot do all that it would do unasked: see whether it is on screen, update,
 * fetch, and have its engine work. Unlike `rendered`, it asks for no frame.
 */
export async function idle(plot) {
  const engine = await plot.engine;
  // What one round does may lead to more in the next.
  for (let round = 0; round < 4; round++) {
    await observed(plot);
    await Promise.all([plot, ...plot.children].map(({ updateComplete }) => updateComplete));
    await fetch(location.href, { cache: 'no-store' }).then((response) => response.text());
    // The engine takes requests in turn, so this one ends after any that it has already.
    await engine.release({ x: [] });
  }
}
