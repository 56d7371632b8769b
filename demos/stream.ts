import 'pixelfold/elements';
import { LiveTable, param, watch } from 'pixelfold';
import { makeReadings } from './lib/readings.js';

const TICK_MS = 50;

const settings = param.group({
  running: param.boolean(true),
  rate: param.choice(4000, { choices: [400, 4000, 40_000], label: 'Rows a second' }),
  window: param.choice(100_000, { choices: [10_000, 100_000, 1_000_000], label: 'Rows to keep' }),
  clear: param.action((): void => readings.replace()),
});

let last = Date.now();
const readings = new LiveTable(makeReadings(last - 25_000, last, settings.rate.value));
watch(settings.window, (rows) => (readings.window = rows), { immediate: true });

document.querySelector('pf-controls')!.params = settings;
document.querySelector('pf-link')!.data = readings;

setInterval(() => {
  const now = Date.now();
  // A hidden tab's timers are slow, and it need not catch up.
  if (settings.running.value)
    readings.append(makeReadings(Math.max(last, now - 1000), now, settings.rate.value));
  last = now;
}, TICK_MS);

const output = document.querySelector('output')!;
const engine = await document.querySelector('pf-plot')!.engine;
let uploaded = 0;
setInterval(() => {
  const { uploadedBytes } = engine.stats();
  output.value = `${readings.length.toLocaleString('en')} rows kept. ${Math.round((uploadedBytes - uploaded) / 1000)} kB uploaded in the last second.`;
  uploaded = uploadedBytes;
}, 1000);
