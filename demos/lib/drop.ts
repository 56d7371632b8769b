import type { Progress, TaskOptions } from 'pixelfold';

/** A file, an address, or a folder's files by their paths. */
export type Dropped = File | string | Map<string, File>;

async function filesUnder(entry: FileSystemEntry): Promise<[string, File][]> {
  if (entry.isFile) {
    const file = await new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle));
    return [[entry.fullPath.slice(1), file]];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: [string, File][][] = [];
  // A reader gives a folder's entries a hundred at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
    if (entries.length === 0) return files.flat();
    files.push(...(await Promise.all(entries.map(filesUnder))));
  }
}

function nameOf(source: Dropped): string | undefined {
  if (source instanceof Map) return [...source.keys()][0]?.split('/')[0];
  return typeof source === 'string'
    ? source
        .replace(/\/?([?#].*)?$/, '')
        .split('/')
        .pop()
    : source.name;
}

/** For a page that reads no folders. */
export function asFile(source: Dropped): File | string {
  if (source instanceof Map) throw new Error('That is a folder. Drop a file.');
  return source;
}

type Open = (source: Dropped, options: TaskOptions) => Promise<string>;

/**
 * Wires up the page's `.drop` box. `open` reads a file, shows it and says what it held. If it fails, what
 * was shown stays. Returns a function that opens an address or a folder in the same way.
 */
export function acceptFiles(open: Open): (source: Dropped) => Promise<void> {
  const input = document.querySelector<HTMLInputElement>('.drop input')!;
  const status = document.querySelector('.drop [role=status]')!;
  const cancel = document.querySelector<HTMLButtonElement>('#cancel')!;
  let current = new AbortController();

  const load = async (source: Dropped | undefined): Promise<void> => {
    if (!source) return;
    current.abort();
    const mine = (current = new AbortController());
    const name = nameOf(source);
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
      if (type !== 'drop') return;
      const entry = event.dataTransfer?.items[0]?.webkitGetAsEntry();
      if (entry?.isDirectory) void filesUnder(entry).then((files) => load(new Map(files)));
      else void load(event.dataTransfer?.files[0]);
    });
  }
  return load;
}
