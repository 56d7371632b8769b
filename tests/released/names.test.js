// Nothing that a release has made public may go. list-names.js says how a release adds to names.json.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import released from './names.json' with { type: 'json' };

let current;
beforeAll(async () => {
  const script = fileURLToPath(new URL('list-names.js', import.meta.url));
  current = JSON.parse((await promisify(execFile)(process.execPath, [script])).stdout);
}, 300_000);

test('every released name is still there', () => {
  const lost = Object.entries(released).flatMap(([owner, names]) => {
    const kept = current[owner]?.split(' ') ?? [];
    const gone = names.split(' ').filter((name) => !kept.includes(name));
    return gone.length > 0 ? [`${owner}: ${gone.join(' ')}`] : [];
  });
  expect(lost).toEqual([]);
});

test('the script exports what pixelfold/auto does, and nothing else', () => {
  expect(current['exports of dist/pixelfold.js']).toBe(current['exports of pixelfold/auto']);
});
