import type { ExportFormat } from 'pixelfold/elements';
import 'pixelfold/elements';

const app = document.querySelector('pf-app')!;
const status = document.querySelector('output')!;

for (const button of document.querySelectorAll<HTMLButtonElement>('.controls button')) {
  button.addEventListener('click', async () => {
    try {
      const file = await app.export(button.value as ExportFormat, {
        name: button.value === 'png' ? '{index}-{title}' : 'weather',
      });
      const href = URL.createObjectURL(file);
      Object.assign(document.createElement('a'), { href, download: file.name }).click();
      status.value = `Saved ${file.name}`;
    } catch (error) {
      status.value = (error as Error).message;
    }
  });
}

const picker = document.querySelector<HTMLInputElement>('input[type=file]')!;
picker.addEventListener('change', () => (app.src = picker.files?.[0] ?? app.src));
