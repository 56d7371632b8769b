import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useHarness } from '../support/page.js';
import { rendered, textsOf } from '../support/plot.js';

const tab = useHarness();

test('a slow plot shows marked previews during a gesture, then the exact frame, and indexes itself', async () => {
  await tab.call(async () => {
    const random = pf.seeded(1);
    const column = () => Float32Array.from({ length: 400_000 }, random);
    document.body.innerHTML = '<pf-plot><pf-points x="x" y="y"></pf-points></pf-plot>';
    Object.assign(globalThis, { plot: document.querySelector('pf-plot'), events: [] });
    // However quick the adapter is, the first frame is to count as slow.
    const engine = await plot.engine;
    const { compile } = Object.getPrototypeOf(engine);
    engine.compile = async (...given) => {
      const plan = await compile.apply(engine, given);
      const draw = plan.draw.bind(plan);
      plan.draw = async (...args) => {
        if (Object.hasOwn(engine, 'compile')) await new Promise((resolve) => setTimeout(resolve, 100));
        return draw(...args);
      };
      return plan;
    };
    plot.firstChild.data = { x: column(), y: column() };
    await plot.rendered;
    plot.addEventListener('pf-render', async ({ detail, target }) => {
      const { width } = target.shadowRoot.querySelector('canvas');
      await plot.updateComplete;
      events.push({
        exact: detail.exact,
        share: Math.round((10 * width) / plot.view.width) / 10,
        marked: plot.shadowRoot.querySelector('.preview') !== null,
      });
    });
  });
  await tab.page.mouse.move(500, 200);
  for (let turn = 0; turn < 200 && (await tab.call(() => events.length)) === 0; turn++) {
    await tab.page.mouse.wheel({ deltaY: -10 });
  }
  await rendered(tab.page);
  const frames = await tab.call(() => events);
  expect(frames[0]).toEqual({ exact: false, share: 0.5, marked: true });
  expect(frames.at(-1)).toEqual({ exact: true, share: 1, marked: false });
  expect(await textsOf(tab.page, '.preview')).toEqual([]);

  await tab.page.waitForFunction(async () => {
    const engine = await plot.engine;
    plot.zoomTo({ xRange: [0, 0.1 + Math.random() / 100], yRange: [0, 0.1] });
    await plot.rendered;
    delete engine.compile;
    return engine.stats().blocks.skipped > 0;
  });
});

test('a file is decoded in a worker, and drawn as it arrives', async () => {
  const { workers, frames, row } = await tab.call(async () => {
    // Those that index the rows start later.
    const workers = [];
    const { Worker } = globalThis;
    const drawn = new Promise((resolve) =>
      addEventListener('pf-render', resolve, { capture: true, once: true }),
    );
    globalThis.Worker = class extends Worker {
      constructor(...given) {
        super(...given);
        workers.push(given[0]);
      }

      // The whole table would otherwise race the first frame.
      set onmessage(receive) {
        super.onmessage = async (event) => {
          if (event.data.kind === 'done') await drawn;
          receive(event);
        };
      }
    };
    document.body.innerHTML =
      '<pf-plot><pf-points src="/data/flights-3m.parquet" x="date" y="delay" fields="origin"></pf-points></pf-plot>';
    const plot = document.querySelector('pf-plot');
    const frames = [];
    plot.addEventListener('pf-render', ({ detail }) => {
      frames.push(detail.exact);
      globalThis.Worker = Worker;
    });
    await plot.rendered;
    return {
      workers: workers.map(String),
      frames,
      row: (await plot.inspect({ x: new Date('2001-06-15T12:00Z'), y: 0 })).row,
    };
  });
  expect(workers).toHaveLength(1);
  expect(frames[0]).toBe(false);
  expect(frames.at(-1)).toBe(true);
  expect(Object.keys(row)).toEqual(['date', 'delay', 'distance', 'origin', 'destination']);
});

test("a file's other columns are decoded when something asks for them, and in a worker", async () => {
  const { deferred, row, cell, count } = await tab.call(async () => {
    document.body.innerHTML = `<pf-link src="/data/flights-3m.parquet">
      <pf-plot><pf-points x="date" y="delay"></pf-points></pf-plot></pf-link>`;
    const [link, plot, layer] = document.querySelectorAll('pf-link, pf-plot, pf-points');
    const deferred = [];
    const note = () => {
      const table = link.dataLoader.value;
      deferred.push(table.schema.names.filter((name) => table.getChild(name).data[0].decode).join());
    };
    await plot.rendered;
    const { row } = await plot.inspect({ x: new Date('2001-06-15T12:00Z'), y: 0 });
    note();

    let count = 0;
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (message, ...rest) {
      if (message.format === 'parquet') count++;
      postMessage.call(this, message, ...rest);
    };
    layer.y = 'distance';
    await plot.rendered;
    note();
    link.insertAdjacentHTML('beforeend', '<pf-table fields="origin" style="height: 200px"></pf-table>');
    await link.lastChild.rendered;
    note();
    Worker.prototype.postMessage = postMessage;
    return { deferred, row, count, cell: link.lastChild.shadowRoot.querySelector('td').textContent };
  });
  expect(deferred).toEqual(['distance,origin,destination', 'origin,destination', 'destination']);
  expect(count).toBe(2);
  for (const code of [row.origin, row.destination, cell]) expect(code).toMatch(/^[A-Z]{3}$/);
});

test('a worker gives the same table as the page, reports faults, stops when cancelled, and may be forbidden', async () => {
  const csv = readFileSync(
    new URL('../../node_modules/vega-datasets/data/zipcodes.csv', import.meta.url),
    'utf8',
  );
  const { inWorker, inPage, broken, cancelled } = await tab.call(async (csv) => {
    const load = (text, options) => pf.loadTable(new Blob([text]), options);
    const summarize = (table) => ({
      types: table.schema.fields.map(String),
      rows: [0, 20_000, table.numRows - 1].map((i) => table.get(i).toJSON()),
    });
    const controller = new AbortController();
    const outcomes = {
      inWorker: summarize(await load(csv)),
      broken: await pf.failure(load(`${csv}1,2,3,4,5,6,7`)),
      cancelled: await pf.failure(
        load(csv, {
          signal: controller.signal,
          onProgress: ({ phase }) => phase === 'decode' && controller.abort(),
        }),
      ),
    };
    document.head.append(
      Object.assign(document.createElement('meta'), {
        httpEquiv: 'Content-Security-Policy',
        content: "worker-src 'none'",
      }),
    );
    return { ...outcomes, inPage: summarize(await load(csv)) };
  }, csv);
  expect(inWorker.rows[0].zip_code).toBe('00501');
  expect(inWorker).toEqual(inPage);
  expect(broken).toMatchObject({
    code: 'bad-file',
    message: expect.stringContaining('row 42051 has 7 cells'),
  });
  expect(cancelled.code).toBe('aborted');
});
