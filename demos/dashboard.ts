import type { Table } from 'apache-arrow';
import type {} from 'pixelfold/elements';

const link = document.querySelector('pf-link')!;
const rows = document.querySelector<HTMLSelectElement>('#rows')!;
const heading = document.querySelector('h1')!;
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
  heading.textContent = `${rows.value ? 'Thirty million made-up' : 'Three million'} flights, cross-filtered`;
  // The two tables have different airports.
  link.select(null);
});
