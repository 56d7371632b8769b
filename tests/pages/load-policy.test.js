import { beforeAll, expect, inject, test } from 'vitest';
import { useTab } from '../support/page.js';

const POLICY = "default-src 'none'; script-src 'self'; connect-src 'self'; worker-src blob:";

const tab = useTab();
const workers = [];

beforeAll(async () => {
  tab.page.on('workercreated', (worker) => workers.push(worker));
  await tab.open('tests/support/harness.html');
  await tab.page.evaluate((content) => {
    globalThis.events = [];
    document.addEventListener('securitypolicyviolation', ({ effectiveDirective, blockedURI }) => {
      if (effectiveDirective !== 'img-src') events.push(blockedURI);
    });
    document.head.append(
      Object.assign(document.createElement('meta'), { httpEquiv: 'Content-Security-Policy', content }),
    );
  }, POLICY);
});

test('every reader works under a strict policy', async () => {
  const names = ['types-snappy.parquet', 'wide-brotli.parquet', 'types-lz4.arrow', 'string-views.arrow'];
  const { rows, violations, mayCompile } = await tab.page.evaluate(
    async (addresses) => {
      const texts = ['a,b\n1,x\n2,y\n3,z', '[{"a": [1]}, {"a": [2]}, {"b": {"c": "x"}}]'].map(
        (text) => new Blob([text]),
      );
      const tables = await Promise.all([...addresses, ...texts].map((source) => pf.loadTable(source)));
      const mesh = await pf.loadMesh(new Blob(['E3T 1 1 2 3 1\nND 1 0 0 0\nND 2 1 0 0\nND 3 0 1 0\n']));
      return {
        rows: [...tables, mesh.vertices].map((table) => table.numRows),
        violations: [...events],
        mayCompile: await WebAssembly.compile(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0])).then(
          () => true,
          () => false,
        ),
      };
    },
    names.map((name) => `${inject('origin')}/tests/fixtures/${name}`),
  );
  expect({ rows, violations, mayCompile }).toEqual({
    rows: Array(7).fill(3),
    violations: [],
    mayCompile: false,
  });
});

test('options, doubts and error codes cross to and from the worker', async () => {
  const outcome = await tab.page.evaluate(async () => {
    const csv = new Blob([`day;n\n${'03/02/2001;1.200\n'.repeat(20_000)}`]);
    const json = new Blob(['{"day": "03/02/2001", "xs": [1, 2]}\n'.repeat(10_000)]);
    const options = { dateOrder: 'mdy', decimal: ',', missing: new Proxy(['-'], {}) };
    return {
      doubt: (await pf.loadTable(csv)).schema.fields[0].metadata.get('pixelfold:doubt'),
      csv: (await pf.loadTable(csv, options)).get(0).toJSON(),
      json: JSON.parse(JSON.stringify((await pf.loadTable(json, options)).get(0))),
      tooLarge: await pf.failure(pf.loadTable(new Blob(['abc,'.repeat(100_000)]))),
    };
  });
  const day = Date.UTC(2001, 2, 2);
  expect(outcome).toMatchObject({
    doubt: expect.stringContaining('option dateOrder'),
    csv: { day, n: 1200 },
    json: { day, xs: [1, 2] },
    tooLarge: { code: 'too-large', message: expect.stringContaining('loadTable: cannot read the file') },
  });
  expect(workers).toHaveLength(4);
});
