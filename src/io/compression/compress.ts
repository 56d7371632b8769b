import { joinBytes } from '../../core/util.js';

export async function compress(bytes: Uint8Array, format: 'deflate' | 'gzip'): Promise<Uint8Array> {
  const { writable, readable } = new CompressionStream(format);
  const writer = writable.getWriter();
  const reader = readable.getReader();
  const parts: Uint8Array[] = [];
  const written = Promise.all([writer.write(bytes as BufferSource), writer.close()]);
  for (let next; !(next = await reader.read()).done;) parts.push(next.value);
  await written;
  return joinBytes(parts);
}
