import type { Progress } from '../../core/task.js';

const PHASES = {
  download: 'Reading',
  decode: 'Decoding',
  compute: 'Drawing',
  layout: 'Layout',
  bundle: 'Bundling',
  scales: 'Scales',
  tiles: 'Tiles',
};
const BAR = 24;

/** Escapes control characters, so that text from a file cannot control the terminal. */
export const printable = (text: string): string =>
  text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** One line on standard error, and only if that is a terminal. */
export class ProgressBar {
  readonly #isShown: boolean;
  #line = '';

  constructor(quiet: boolean) {
    this.#isShown = !quiet && process.stderr.isTTY;
  }

  readonly show = ({ phase, loaded, total }: Progress): void => {
    if (total) this.showStep(PHASES[phase], loaded / total);
    else this.#write(`${PHASES[phase].padEnd(9)}${(loaded / 1e6).toFixed(0)} MB`);
  };

  showStep(name: string, share = 0): void {
    const bar = '#'.repeat(Math.round(BAR * share)).padEnd(BAR, '.');
    this.#write(`${name.padEnd(9)}[${bar}] ${Math.floor(100 * share)}%`);
  }

  clear(): void {
    this.#write('');
  }

  #write(line: string): void {
    if (!this.#isShown || line === this.#line) return;
    this.#line = line;
    process.stderr.write(`\r\x1b[K${line}`);
  }
}

/** Columns padded to one width. Those that `isRight` are aligned as numbers are. */
export function tabulate(rows: string[][], isRight: (column: number) => boolean): string {
  const cells = rows.map((row) =>
    row.map((cell) => printable(cell.length > 40 ? `${cell.slice(0, 39)}…` : cell)),
  );
  const widths = cells[0].map((_, column) =>
    cells.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    isRight(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return cells.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}
