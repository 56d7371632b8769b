import { execFile } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** As from a user's shell: without what `npm run` and Vitest have set. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(command|package|lifecycle|config_(local_prefix|omit_lockfile))|NODE_ENV$|VITEST)/.test(name),
  ),
);

/** Resolves to all that it printed, and rejects with that if it fails. */
export const run = (program, args, cwd) =>
  new Promise((resolve, reject) =>
    execFile(program, args, { cwd, env, maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      error
        ? reject(new Error(`${program} ${args.join(' ')} failed:\n${stdout}${stderr}`))
        : resolve(stdout + stderr),
    ),
  );

/** Runs a command that is installed in a project, and never one that would have to be fetched. */
export const npx = (cwd, ...args) => run('npx', ['--no', '--', ...args], cwd);

export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export async function createProject(folder, packages) {
  write(folder, { 'package.json': '{ "private": true, "type": "module" }' });
  await run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...packages], folder);
  return folder;
}
