// One HTML file with an archive and all of Pixelfold in it.
import library from '../../hosts/offline.js?source';
import { compress } from '../../io/compression/compress.js';
import { ORIGINS_META, pageLimits } from '../../io/origins.js';
import { escapeHtml } from '../../core/util.js';

/** A multiple of 3, so that the parts' base64 joins up. */
const SLICE = 3 * 2 ** 12;

/** Both parts are base64, in which nothing can end a script, whatever the data holds. */
function block(id: string, bytes: Uint8Array): string[] {
  const parts = [`<script type="application/octet-stream" id="${id}">`];
  for (let at = 0; at < bytes.length; at += SLICE)
    parts.push(btoa(String.fromCharCode(...bytes.subarray(at, at + SLICE))));
  return [...parts, '</script>\n'];
}

const START = `<script type="module">
  function bytesOf(id) {
    const text = atob(document.getElementById(id).textContent);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return bytes;
  }
  const unpacked = new Blob([bytesOf('library')]).stream().pipeThrough(new DecompressionStream('gzip'));
  const textContent = await new Response(unpacked).text();
  document.querySelector('pf-app').src = bytesOf('archive');
  document.head.append(Object.assign(document.createElement('script'), { id: 'pixelfold', textContent }));
</script>
</html>
`;

export async function offlinePage(title: string, archive: Blob): Promise<BlobPart[]> {
  // The saved page holds the data, and would otherwise be free to ask for tiles from anywhere.
  const limits = pageLimits().map(
    (limit) => `<meta name="${ORIGINS_META}" content="${escapeHtml(limit.join(' '))}">\n`,
  );
  const head = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
${limits.join('')}<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
<style>:root { color-scheme: light dark; font-family: system-ui, sans-serif; } body { max-width: 1400px; margin: auto; padding: 16px; }</style>
<main><pf-app></pf-app></main>
`;
  const packed = await compress(new TextEncoder().encode(library), 'gzip');
  return [
    head,
    ...block('library', packed),
    ...block('archive', new Uint8Array(await archive.arrayBuffer())),
    START,
  ];
}
