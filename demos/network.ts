import 'pixelfold/elements';
import { derived, param } from 'pixelfold';
import { makeCommunities } from './lib/communities.js';

// Without a GPU, the largest would take a minute.
const { backend } = await document.querySelector('pf-plot')!.engine;
const usualSize = backend === 'webgpu' ? 100_000 : 10_000;

const settings = param.group({
  nodes: param.choice<number>(Number(new URLSearchParams(location.search).get('nodes') ?? usualSize), {
    choices: [1000, 10_000, 100_000],
    format: (count) => count.toLocaleString('en'),
  }),
  edgeColor: param.choice('source', {
    label: 'Edge colours',
    choices: ['source', 'both', '#789'],
    format: (choice) => ({ source: 'Of the source', both: 'Of both ends', '#789': 'Grey' })[choice],
  }),
  linLog: param.boolean(false, { label: 'LinLog' }),
  bundle: param.boolean(false, { label: 'Bundled' }),
  again: param.action((): void => void seed.value++, { label: 'Start again' }),
});
const seed = param.integer(0);
const { nodes, edgeColor, linLog, bundle } = settings;

document.querySelector('pf-controls')!.params = settings;
Object.assign(document.querySelector('pf-graph')!, {
  data: derived(() => makeCommunities(nodes.value)),
  edgeColor,
  linLog,
  bundle,
  seed,
});
