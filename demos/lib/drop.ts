import type { Progress, TaskOptions } from 'pixelfold';

type Open = (source: File | string, options: TaskOptions) => Promise<string>;

/**
 * Wires up the page's `.drop` box. `open` reads a file, shows it and says what it held. If it fails, what
 * was shown stays. Returns a function that opens an address in the same way.
 */
export function acceptFiles(open: Open): (source: string) => Promise<void> {
  const input = document.querySelector<HTMLInputElement>('.drop input')!;
  const status = document.querySelector('.drop [role=status]')!;
  const cancel = document.querySelector<HTMLButtonElement>('#cancel')!;
  let current = new AbortController();

  const load = async (source: File | string | undefined): Promise<void> => {
    if (!source) return;
    current.abort();
    const mine = (current = new AbortController());
    const name = typeof source === 'string' ? source.split('/').pop() : source.name;
    const onProgress = ({ phase, loaded, total }: Progress): void => {
      const share = total ? ` ${Math.floor((100 * loaded) / total)}%` : '';
      status.textContent = `${phase === 'download' ? 'Opening' : 'Reading'} ${name}${share}`;
    };
    cancel.hidden = false;
    const outcome = await open(source, { signal: mine.signal, onProgress }).then(
      (summary) => `${name}: ${summary}`,
      (error: Error) => (mine.signal.aborted ? 'Cancelled.' : error.message),
    );
    if (mine !== current) return;
    status.textContent = outcome;
    cancel.hidden = true;
  };

  cancel.addEventListener('click', () => current.abort());
  input.addEventListener('change', () => {
    void load(input.files?.[0]);
    // Otherwise choosing the same file again would do nothing.
    input.value = '';
  });
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    document.addEventListener(type, (event) => {
      event.preventDefault();
      document.body.classList.toggle('dragging', type === 'dragover');
      if (type === 'drop') void load(event.dataTransfer?.files[0]);
    });
  }
  return load;
}
