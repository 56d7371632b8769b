import {
  Dictionary,
  makeData,
  makeVector,
  Table,
  TimestampMillisecond,
  Uint8,
  Utf8,
  vectorFromArray,
} from 'apache-arrow';
import { seededUniform } from './random.js';

/** Made-up places on a map of 2,600 by 1,300 miles, the busiest first. */
const AIRPORTS = 60;
const [WIDTH, HEIGHT] = [2600, 1300];
const START = Date.UTC(2001, 0, 1);
const DAYS = 181;
const MINUTE = 60_000;
/** Rows between two pauses, in which the page can draw. */
const SLICE = 2 ** 17;

/** Flights with the columns of the real ones. Delays grow through the day, and on a few stormy days. */
export async function makeFlights(rows: number, onProgress: (share: number) => void): Promise<Table> {
  const random = seededUniform(2001);
  const letter = (): string => String.fromCharCode(65 + Math.floor(26 * random()));
  const names = new Set<string>();
  while (names.size < AIRPORTS) names.add(`X${letter()}${letter()}`);
  const places = [...names].map(() => [WIDTH * random(), HEIGHT * random()]);
  const miles = places.flatMap(([x, y]) => places.map(([u, v]) => 60 + Math.hypot(x - u, y - v)));
  const storms = Array.from({ length: DAYS }, () => 1 + 3 * random() ** 12);

  const date = new BigInt64Array(rows);
  const delay = new Float32Array(rows);
  const distance = new Float32Array(rows);
  const origin = new Uint8Array(rows);
  const destination = new Uint8Array(rows);
  const fill = (first: number, end: number): void => {
    for (let row = first; row < end; row++) {
      const day = Math.floor((DAYS * row) / rows);
      const hour = 6 + 17 * random();
      const from = Math.floor(AIRPORTS * random() * random());
      const to = (from + 1 + Math.floor((AIRPORTS - 1) * random())) % AIRPORTS;
      const length = miles[from * AIRPORTS + to] * (0.9 + 0.1 * (random() + random()));
      const wind = (random() + random() + random() - 1.5) * (16 + length / 70);
      const wait = random() < 0.3 ? -Math.log(1 - random()) * 2 * hour * storms[day] : 0;
      date[row] = BigInt(START + MINUTE * Math.floor(60 * (24 * day + hour)));
      delay[row] = Math.round(wind + wait - 4);
      distance[row] = Math.round(length);
      origin[row] = from;
      destination[row] = to;
    }
  };
  for (let first = 0; first < rows; first += SLICE) {
    fill(first, Math.min(first + SLICE, rows));
    onProgress(first / rows);
    await new Promise((resolve) => setTimeout(resolve));
  }

  const dictionary = vectorFromArray([...names], new Utf8());
  const airports = (data: Uint8Array) =>
    makeVector(makeData({ type: new Dictionary(new Utf8(), new Uint8()), data, dictionary }));
  return new Table({
    date: makeVector(makeData({ type: new TimestampMillisecond(), data: date })),
    delay: makeVector(delay),
    distance: makeVector(distance),
    origin: airports(origin),
    destination: airports(destination),
  });
}
