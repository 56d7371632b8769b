import { readBody, request } from '../../../io/http.js';

/** A tile as a `data:` address. An `<img>` would follow a redirect to anywhere, past the page's limit on origins. */
export async function fetchTile(address: string): Promise<string> {
  const response = await request(address, {});
  const bytes = await readBody(response, {});
  const reader = new FileReader();
  return new Promise((resolve, reject) => {
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(new Blob([bytes as BlobPart], { type: response.headers.get('content-type') ?? '' }));
  });
}
