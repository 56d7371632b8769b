import { bundle } from './bundle.js';

/** The entry points for bundlers and Node, whose dependencies stay imports. */
export function buildPackage(outdir) {
  return bundle({
    entryPoints: { index: 'src/index.ts', elements: 'src/elements/index.ts', cli: 'src/cli/main.ts' },
    packages: 'external',
    external: ['node:*'],
    outdir,
  });
}
