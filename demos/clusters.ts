import 'pixelfold/elements';
import { makeClusters } from './lib/clusters.js';

const layer = document.querySelector('pf-points')!;
const rows = document.querySelector<HTMLSelectElement>('#rows')!;

function generate(): void {
  layer.data = makeClusters(Number(rows.value));
}

rows.addEventListener('change', generate);
generate();
