import { html, nothing, render } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { describeAdapter, measureSuite, type Measurement, type SuiteResult } from '../bench/measure.js';
import { measureFeel, type Feel } from '../bench/page-feel.js';
import { lineSuite, meshSuite, pointsSuite } from '../bench/workloads.js';
import { offerCheck } from './lib/check-gpu.js';

interface Report {
  adapter: string;
  browser: string;
  page?: Feel;
  suites: SuiteResult[];
}

const [run, download] = ['#run', '#download'].map((id) => document.querySelector<HTMLButtonElement>(id)!);
const status = document.querySelector('output')!;
let report: Report;

const inMs = (ms: number): string =>
  `${ms.toLocaleString('en', { maximumFractionDigits: ms < 10 ? 1 : 0 })} ms`;

function bars(times: [string, number][]): unknown {
  const longest = Math.max(...times.map(([, ms]) => ms));
  return html`<dl class="bars">
    ${times.map(
      ([name, ms]) =>
        html`<dt>${name}</dt>
          <dd>
            <i
              class=${name.startsWith('Pixelfold') ? 'ours' : nothing}
              style=${styleMap({ width: `${(72 * ms) / longest}%` })}
            ></i
            >${inMs(ms)}
          </dd>`,
    )}
  </dl>`;
}

/** One workload: its plain and indexed measurements, beside its peers. */
function chart(measurements: Measurement[]): unknown {
  const { name, peers, passes, differences } = measurements[measurements.length - 1];
  const ours = measurements.map(({ indexed, ms }): [string, number] => [
    indexed ? 'Pixelfold, indexed' : 'Pixelfold',
    ms,
  ]);
  return html`<figure>
    <figcaption>${name}${Object.values(differences).some(Boolean) ? ' (the grids differ)' : ''}</figcaption>
    ${bars([...ours, ...Object.entries(peers)])}
    ${
      passes
        ? html`<details>
            <summary>GPU time by kernel</summary>
            ${bars(Object.entries(passes))}
          </details>`
        : nothing
    }
  </figure>`;
}

function section({ name, measurements, indexMs, bytesPerRow, peakBytes }: SuiteResult): unknown {
  const names = [...new Set(measurements.map((each) => each.name))];
  const notes = [
    measurements[0] && `First frame: ${inMs(measurements[0].firstMs)}.`,
    indexMs && `Index built in ${inMs(indexMs)}.`,
    bytesPerRow && `${bytesPerRow.toFixed(1)} bytes a row with the index.`,
    peakBytes && `Peak GPU memory: ${Math.round(peakBytes / 2 ** 20)} MiB.`,
  ];
  return html`<h2>${name}</h2>
    <p class="credit">${notes.filter(Boolean).join(' ')}</p>
    <div class="charts">
      ${names.map((each) => chart(measurements.filter((measurement) => measurement.name === each)))}
    </div>`;
}

function feel({ firstPictureMs, wholeFileMs, longestWaitMs }: Feel): unknown {
  return html`<h2>In a page</h2>
    ${bars([
      ['Flights: first picture', firstPictureMs],
      ['Flights: whole file', wholeFileMs],
      ['Longest wait while zooming', longestWaitMs],
    ])}`;
}

const show = (): unknown =>
  render(
    [report.page ? feel(report.page) : nothing, ...report.suites.map(section)],
    document.querySelector<HTMLElement>('#results')!,
  );

/** `?only=count` runs the workloads of that name alone. */
const only = new URLSearchParams(location.search).get('only');

async function measureAll(rows: number): Promise<void> {
  report = { adapter: await describeAdapter(), browser: navigator.userAgent, suites: [] };
  status.textContent = 'Measuring a plot…';
  if (only === null) report.page = await measureFeel('data/flights-3m.parquet', Math.min(rows, 1e7));
  for (const suite of [
    pointsSuite(rows),
    lineSuite(Math.min(rows, 1e7)),
    meshSuite(Math.min(rows / 10, 1e6)),
  ]) {
    status.textContent = `Measuring ${suite.name}…`;
    const growing: SuiteResult = { name: suite.name, rows: suite.rows, measurements: [], peakBytes: 0 };
    const workloads = suite.workloads.filter(({ name }) => only === null || name === only);
    const place = report.suites.push(growing) - 1;
    show();
    report.suites[place] = await measureSuite({ ...suite, workloads }, (measurement) => {
      growing.measurements.push(measurement);
      show();
    });
  }
  show();
}

run.addEventListener('click', async () => {
  run.disabled = download.disabled = true;
  status.textContent = await measureAll(
    Number(document.querySelector<HTMLSelectElement>('#size')!.value),
  ).then(
    () => `Done, on ${report.adapter}`,
    (error: Error) => error.message,
  );
  run.disabled = false;
  download.disabled = !report;
});

offerCheck(document.querySelector('#reference')!);

download.addEventListener('click', () => {
  const href = URL.createObjectURL(new Blob([JSON.stringify(report, null, 2)], { type: 'application/json' }));
  Object.assign(document.createElement('a'), { href, download: 'pixelfold-benchmark.json' }).click();
  URL.revokeObjectURL(href);
});
