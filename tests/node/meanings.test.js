import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { cli, engine, pf } from '../support/node.js';
import { fixture } from '../unit/load-support.js';

describe.each(['meanings.arrows', 'meanings.parquet'])('%s', (name) => {
  const path = fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));

  test('inspect shows each range as its column means it', () => {
    const linesOf = (...flags) =>
      String(execFileSync(process.execPath, [cli, 'inspect', path, ...flags]))
        .split('\n')
        .map((line) => line.trim().split(/ {2,}/).join('|'));
    expect(linesOf()).toEqual(
      expect.arrayContaining([
        'shanghai|time (Asia/Shanghai)|2024-01-01 10:00|2024-01-02|1',
        'ns|time|2024-01-01 02:00:00.000000006|2024-01-01 02:00:00.000000007|1',
        'u64|number|18446744073709551614|18446744073709551615|1',
        'span_us|duration|250 µs|1.5 ms|1',
        'size|text (ordered)|small|large|1',
      ]),
    );
    expect(linesOf('--time-zone', 'UTC')).toContain(
      'shanghai|time (UTC)|2024-01-01 02:00|2024-01-01 16:00|1',
    );
  });

  test('steps keep the order and the zone, also of a streamed file', async () => {
    for (const input of [
      await pf.loadTable(fixture(name)),
      await pf.streamSource(new Blob([fixture(name)])),
    ]) {
      const table = await engine.run(input, [pf.groupBy({ by: 'size', agg: pf.max('span_s') })]);
      expect([...table.getChild('size')]).toEqual(['small', 'large', null]);
      expect([...table.getChild('value')]).toEqual([-90_000, 95_400_000, null]);
      const times = await engine.run(input, [pf.groupBy({ by: 'size', agg: pf.max('shanghai') })]);
      expect(times.schema.fields[1].type.timezone).toBe('Asia/Shanghai');
    }
  });
});
