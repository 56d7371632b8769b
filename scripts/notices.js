// The script builds hold their dependencies' code, so those licences must travel with them.
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { root } from './bundle.js';

async function noticeOf(path, { version, license }) {
  const folder = join(root, path);
  const files = (await readdir(folder)).filter((name) => /^(licen[cs]e|notice|copying)(\.\w+)?$/i.test(name));
  const texts = await Promise.all(files.map((name) => readFile(join(folder, name), 'utf8')));
  const heading = `${path.split('node_modules/').at(-1)} ${version} (${license ?? 'see below'})`;
  return [heading, '='.repeat(heading.length), ...texts].join('\n');
}

export async function thirdPartyNotices() {
  const { packages } = JSON.parse(await readFile(join(root, 'package-lock.json'), 'utf8'));
  const shipped = Object.entries(packages).filter(
    ([path, { dev, devOptional, optional, peer }]) => path && !(dev || devOptional || optional || peer),
  );
  return (await Promise.all(shipped.map((each) => noticeOf(...each)))).join('\n\n');
}
