// Decodes one file off the page's thread. Tables cross as Arrow IPC, which the page can use without copying.
import { tableToIPC, type Table } from 'apache-arrow';
import { decode } from './decoders.js';
import { toFileError } from './file-error.js';
import type { Reply, Request } from './in-worker.js';

function reply(message: Reply): void {
  postMessage(message, { transfer: 'tables' in message ? message.tables.map(({ buffer }) => buffer) : [] });
}

const pack = (tables: Table[]): Uint8Array[] => tables.map((table) => tableToIPC(table));

onmessage = ({ data: { format, bytes, file, first, footer } }: MessageEvent<Request>) => {
  decode(format, bytes, file, {
    first,
    footer,
    onProgress: (progress) => reply({ kind: 'progress', progress }),
    onPartial: first && ((table) => reply({ kind: 'partial', tables: pack([table]) })),
  })
    .then((tables) => reply({ kind: 'done', tables: pack(tables) }))
    .catch((error) => {
      const { code, message } = toFileError(error, 'bad-file');
      reply({ kind: 'failed', code, message });
    });
};
