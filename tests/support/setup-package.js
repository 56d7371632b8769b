// Builds the package for the tests that use it as Node does, and provides its folder as `dist`.
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { root } from '../../scripts/bundle.js';
import { buildPackage } from '../../scripts/package.js';

export default async function setup(project) {
  // Projects are set up one after another, and share the first one's build.
  const whole = project.vitest.getRootProject();
  if (whole.getProvidedContext().dist) return undefined;
  // Inside the checkout, where the package's dependencies can be found.
  await mkdir(join(root, '.site'), { recursive: true });
  const dist = await mkdtemp(join(root, '.site', 'package-'));
  await buildPackage(dist);
  whole.provide('dist', dist);
  return () => rm(dist, { recursive: true, force: true });
}
