import { makeData, makeVector, TimestampMillisecond } from 'apache-arrow';
import 'pixelfold/elements';
import { makeSignal } from './lib/signal.js';

const SAMPLES = 10_000_000;
const START = Date.UTC(2025, 2, 14);
const INTERVAL = 10;

const { signal, spikes } = makeSignal(SAMPLES);
const data = new BigInt64Array(SAMPLES);
for (let i = 0, time = BigInt(START); i < SAMPLES; i++, time += BigInt(INTERVAL)) data[i] = time;
const time = makeVector(makeData({ type: new TimestampMillisecond(), data }));
document.querySelector('pf-lines')!.data = { time, signal };

let visits = 0;
document.querySelector('#spike')!.addEventListener('click', () => {
  const moment = START + INTERVAL * spikes[visits++ % spikes.length];
  document.querySelector('pf-plot')!.zoomTo({ xRange: [moment - 20 * INTERVAL, moment + 20 * INTERVAL] });
});
