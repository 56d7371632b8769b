// Two histograms and a density plot in Mosaic, on the DuckDB-WASM that it comes with, served locally and fed Arrow.
// Its settings are those under which it can use its pre-aggregated tables: a cross-filter, and fixed domains.
import { AsyncDuckDB, VoidLogger } from '@duckdb/duckdb-wasm';
import * as vg from '@uwdata/vgplot';
import { makeTable, tableToIPC } from 'apache-arrow';
import { nextTask } from '../../src/core/pace.js';

/** Threads need a page that is isolated from other origins. */
async function startDatabase(columns, hasThreads) {
  const served = (name) => new URL(`/duckdb/duckdb-${name}`, location.href).href;
  const build = hasThreads ? 'threads' : 'base';
  const duckdb = new AsyncDuckDB(new VoidLogger(), new Worker(served(`browser-${build}.worker.js`)));
  await duckdb.instantiate(
    served(`${build}.wasm`),
    hasThreads ? served('browser-threads.pthread.worker.js') : null,
  );
  if (hasThreads) await duckdb.open({ maximumThreads: navigator.hardwareConcurrency });
  const connection = await duckdb.connect();
  // It would fetch them from the internet.
  await connection.query('SET autoinstall_known_extensions = false; SET autoload_known_extensions = false');
  await connection.insertArrowFromIPCStream(tableToIPC(makeTable(columns), 'stream'), { name: 'points' });
  return vg.wasmConnector({ duckdb, connection });
}

/** Gives a `Scene` of bench/brush-scenes.ts. A cell of the density plot is `pixelSize` pixels each way. */
export async function show({ x, y, value }, layout, { pixelSize, hasThreads }) {
  const coordinator = vg.coordinator();
  coordinator.logger(null);
  coordinator.databaseConnector(await startDatabase({ x, y, value }, hasThreads));

  const brush = vg.Selection.crossfilter();
  const rows = () => vg.from('points', { filterBy: brush });
  const size = [vg.width(layout.width), vg.height(layout.height)];
  const histogram = (name, ...more) => {
    const [low, high] = layout[name];
    const bins = vg.bin(name, { step: (high - low) / layout.bins });
    return vg.plot(
      vg.rectY(rows(), { x: bins, y: vg.count(), inset: 0.5 }),
      ...more,
      vg.xDomain(layout[name]),
      ...size,
    );
  };
  const elements = [
    histogram('value', vg.intervalX({ as: brush })),
    histogram('x'),
    vg.plot(
      vg.raster(rows(), { x: 'x', y: 'y', fill: 'density', pixelSize }),
      vg.colorScale('symlog'),
      vg.xDomain(layout.x),
      vg.yDomain(layout.y),
      ...size,
    ),
  ];
  for (const element of elements) element.style.float = 'left';
  document.body.replaceChildren(...elements);
  const plots = elements.map((element) => element.value);
  await Promise.all(plots.map(({ synch }) => synch.promise));

  const { left, top } = elements[0].getBoundingClientRect();
  const margins = plots[0].margins();
  return {
    frame: {
      left: left + margins.left,
      top: top + margins.top,
      width: plots[0].innerWidth(),
      height: plots[0].innerHeight(),
    },
    async updated() {
      // A selection that comes while another is being drawn waits for its turn.
      for (let last; last !== brush.value;) {
        last = brush.value;
        await brush.pending('value');
        await nextTask();
      }
    },
    // It draws within an animation frame, which has ended by now.
    painted: async () => {},
    prepared: async () => {},
    watchers: elements
      .slice(1)
      .map((element) => (onPicture) => new MutationObserver(onPicture).observe(element, { childList: true })),
    shown() {
      const { x1, x2, y: counts } = plots[1].marks[0].data.columns;
      const isInView = (bin) =>
        (x1[bin] + x2[bin]) / 2 > layout.x[0] && (x1[bin] + x2[bin]) / 2 < layout.x[1];
      return {
        range: brush.value,
        count: counts.reduce((sum, count, bin) => sum + (isInView(bin) ? count : 0), 0),
      };
    },
  };
}
