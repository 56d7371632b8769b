import { decode } from 'fast-png';
import { execFile, spawn } from 'node:child_process';
import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest';
import { findBrowser } from '../../scripts/browser.js';
import { root } from '../../scripts/bundle.js';

const folder = mkdtempSync(join(tmpdir(), 'pixelfold-'));
const cli = join(inject('dist'), 'cli.js');

const CSV = 'x,y,v,zip,day\n0,0,1,00501,2001-02-03\n0,0,3,,2001-02-05\n2,1,NA,\u001b[31m,2001-02-04\n';
const DRAW = [
  'render',
  'rows.csv',
  '--x',
  'x',
  '--y',
  'y',
  '--width',
  '2',
  '--height',
  '2',
  '--cmap',
  'red, blue',
  '--how',
  'linear',
  '--out',
  'out.png',
];
const ON_CPU = [...DRAW, '--backend', 'cpu'];
/** Top row first. */
const COUNTS = [0, 0, 0, 0, 255, 0, 0, 255, 0, 0, 255, 255, 0, 0, 0, 0];

const run = (args, env = {}, input = '') =>
  new Promise((resolve) => {
    const options = { cwd: folder, env: { ...process.env, ...env } };
    execFile(process.execPath, [cli, ...args], options, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    ).stdin.end(input);
  });
const pixels = () => [...decode(readFileSync(join(folder, 'out.png'))).data];

beforeAll(async () => {
  writeFileSync(join(folder, 'rows.csv'), CSV);
});
afterAll(() => rmSync(folder, { recursive: true }));

describe('render', () => {
  test('it draws on the CPU where there is no adapter, and on the GPU where there is one', async () => {
    const nowhere = join(folder, 'none.json');
    if (process.platform === 'linux') {
      expect((await run(DRAW, { VK_ICD_FILENAMES: nowhere })).stderr).toContain('on the CPU');
      expect(pixels()).toEqual(COUNTS);
    }
    // Chromium brings a software Vulkan driver.
    const beside = dirname(realpathSync((await findBrowser()).executablePath));
    const driver = [beside, '/usr/lib/chromium']
      .map((each) => join(each, 'vk_swiftshader_icd.json'))
      .find(existsSync);
    expect((await run(DRAW, driver ? { VK_ICD_FILENAMES: driver } : {})).stderr).toContain('on the GPU');
    expect(pixels()).toEqual(COUNTS);
  });

  test('flags take reductions, negative ranges and a background', async () => {
    await run([...ON_CPU, '--agg', 'mean(v)', '--span', '0 2', '--x-range', '-3 1', '--background', 'lime']);
    expect(pixels()).toEqual([0, 255, 0, 255, 0, 255, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255]);
  });

  test('steps come from a file, also as Windows saves it, and rows from standard input', async () => {
    const steps = [
      { op: 'points', x: 'x', y: 'y' },
      { op: 'shade', cmap: ['red', 'blue'], how: 'linear' },
    ];
    writeFileSync(join(folder, 'steps.json'), Buffer.from(`\ufeff${JSON.stringify(steps)}\r\n`, 'utf16le'));
    expect(
      await run(
        [
          'render',
          '-',
          '--steps',
          'steps.json',
          '--width=2',
          '--height=2',
          '--out',
          'out.png',
          '--backend',
          'cpu',
          '--quiet',
        ],
        {},
        CSV,
      ),
    ).toEqual({ code: 0, stdout: '', stderr: '' });
    expect(pixels()).toEqual(COUNTS);
  });

  test.each([
    [[], 2, 'name a command'],
    [['rendr'], 2, 'Did you mean "render"?'],
    [[...ON_CPU, '--cmpa', 'fire'], 2, 'Did you mean "--cmap"?'],
    [[...ON_CPU, '--width'], 2, '--width needs a value'],
    [[...ON_CPU, '--line-width', '2'], 2, 'does not go with --glyph points'],
    [[...ON_CPU, '--steps', 'steps.json'], 2, 'cannot go with it'],
    [[...ON_CPU, '--out', 'out.jpg'], 2, 'written as PNG'],
    [[...ON_CPU, '--out', 'no/out.png'], 1, 'no such file or folder'],
    [[...ON_CPU, '--y', 'yy'], 1, 'Did you mean "y"?'],
    [[...ON_CPU, '--width', '30000', '--height', '30000'], 1, 'the limit here'],
    [ON_CPU.with(1, 'absent.csv'), 1, 'cannot read "absent.csv"'],
  ])('%j exits with %i, and leaves the old picture alone', async (args, code, message) => {
    writeFileSync(join(folder, 'out.png'), 'old');
    const before = readdirSync(folder);
    expect(await run(args)).toEqual({ code, stdout: '', stderr: expect.stringContaining(message) });
    expect([readdirSync(folder), readFileSync(join(folder, 'out.png'), 'utf8')]).toEqual([before, 'old']);
  });

  test.skipIf(process.platform === 'win32')(
    'on a terminal it shows progress, and Ctrl-C leaves nothing behind',
    async () => {
      const server = createServer((_, response) =>
        response.writeHead(200, { 'content-length': 2 * CSV.length }).write(CSV),
      );
      await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
      onTestFinished(() => (server.closeAllConnections(), server.close()));
      const args = [...ON_CPU.with(1, `http://127.0.0.1:${server.address().port}/`), '--out', 'new.png'];
      const child = spawn(
        process.execPath,
        ['--import', 'data:text/javascript,process.stderr.isTTY=true', cli, ...args],
        { cwd: folder },
      );
      expect(
        await new Promise((resolve) => child.stderr.once('data', (text) => resolve(String(text)))),
      ).toContain('[############............] 50%');
      child.kill('SIGINT');
      expect(await new Promise((resolve) => child.once('exit', resolve))).toBe(130);
      expect(readdirSync(folder).filter((name) => name.includes('new.png'))).toEqual([]);
    },
  );
});

describe('inspect', () => {
  test('it prints types, ranges, missing counts and the first rows, with control codes made harmless', async () => {
    const { stdout } = await run(['inspect', 'rows.csv', '--rows', '2']);
    expect(stdout.split('\n').map((line) => line.trim().split(/ {2,}/).join('|'))).toEqual([
      '3 rows, 5 columns',
      '',
      'column|type|min|max|missing',
      'x|number|0|2|0',
      'y|number|0|1|0',
      'v|number|1|3|1',
      'zip|text|\\u001b[31m|00501|1',
      'day|time|2001-02-03|2001-02-05|0',
      '',
      'x|y|v|zip|day',
      '0|0|1|00501|2001-02-03',
      '0|0|3|–|2001-02-05',
      '',
      expect.stringContaining('zip: row 2 of the file holds "00501"'),
      '',
    ]);
  });

  test('it names what is unclear, and a flag settles it', async () => {
    const inspect = async (...flags) =>
      JSON.parse((await run(['inspect', '-', '--json', ...flags], {}, 'day,n\n03/02/2001,1\n')).stdout)
        .columns[0];
    expect(await inspect()).toMatchObject({ type: 'text', doubt: expect.stringContaining('dateOrder') });
    expect(await inspect('--date-order', 'dmy')).toMatchObject({
      type: 'time',
      min: '2001-02-03T00:00:00.000Z',
    });
  });
});

test('help names every command’s use, and the version is the package’s', async () => {
  for (const args of [['--help'], ['render', '--help'], ['help', 'inspect']])
    expect(await run(args)).toMatchObject({ code: 0, stdout: expect.stringMatching(/^Usage: pixelfold /) });
  expect((await run(['--version'])).stdout.trim()).toBe(
    JSON.parse(readFileSync(join(root, 'package.json'))).version,
  );
});
