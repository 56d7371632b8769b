import type { Table } from 'apache-arrow';
import type {} from 'pixelfold/elements';

const link = document.querySelector('pf-link')!;
const rows = document.querySelector<HTMLSelectElement>('#rows')!;
const progress = document.querySelector('progress')!;

async function generate(count: number): Promise<Table> {
  rows.disabled = true;
  progress.hidden = false;
  try {
    const { makeFlights } = await import('./lib/flights.js');
    return await makeFlights(count, (share) => (progress.value = share));
  } finally {
    rows.disabled = false;
    progress.hidden = true;
  }
}

rows.addEventListener('change', async () => {
  // Without `data`, the link goes back to its `src`.
  link.data = rows.value ? await generate(Number(rows.value)) : undefined;
  // The two tables have different airports.
  link.select(null);
});
