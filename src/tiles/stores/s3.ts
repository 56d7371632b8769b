import { PixelfoldError, quote } from '../../core/errors.js';
import { contentTypeOf, importAtRunTime, type TileStore } from './store.js';

export interface S3Options {
  /** For a server other than AWS's. */
  endpoint?: string;
  region?: string;
  /** Makes the tiles, their TileJSON and the preview readable by anyone. */
  public?: boolean;
}

export const isS3 = (out: unknown): boolean => typeof out === 'string' && /^s3:\/\//i.test(out);

/** Credentials come from where AWS's SDK always looks: the environment, its files, or the machine's role. */
export async function s3Store(
  address: string,
  { endpoint, region, public: isPublic }: S3Options,
): Promise<TileStore & { close(): void }> {
  const [, Bucket, folder] = /^s3:\/\/([^/]+)\/*(.*?)\/*$/is.exec(address) ?? [];
  if (!Bucket)
    throw new PixelfoldError(
      'invalid-option',
      `renderTiles: out must be such as "s3://bucket/folder", not ${quote(address)}.`,
    );
  const sdk = await importAtRunTime<typeof import('@aws-sdk/client-s3')>(
    '@aws-sdk/client-s3',
    'writing to S3 needs Node and the package "@aws-sdk/client-s3". Run: npm install @aws-sdk/client-s3',
  );
  // Servers other than AWS's mostly lack a host name for each bucket, regions, and the newer checksums.
  const other = {
    endpoint,
    region: region ?? (globalThis.process.env.AWS_REGION || 'us-east-1'),
    forcePathStyle: true,
    requestChecksumCalculation: 'WHEN_REQUIRED',
  } as const;
  const client = new sdk.S3Client(endpoint ? other : { region });
  const Prefix = folder && `${folder}/`;
  return {
    async get(path) {
      const object = await client
        .send(new sdk.GetObjectCommand({ Bucket, Key: Prefix + path }))
        .catch((error: Error) => {
          if (error.name !== 'NoSuchKey') throw error;
        });
      return object?.Body?.transformToByteArray();
    },
    async put(path, Body) {
      const ACL = isPublic && !path.startsWith('pixelfold/') ? 'public-read' : undefined;
      await client.send(
        new sdk.PutObjectCommand({ Bucket, Key: Prefix + path, Body, ContentType: contentTypeOf(path), ACL }),
      );
    },
    remove: async (path) =>
      void (await client.send(new sdk.DeleteObjectCommand({ Bucket, Key: Prefix + path }))),
    async list() {
      const paths: string[] = [];
      for (let Marker: string | undefined, isMore = true; isMore;) {
        const page = await client.send(new sdk.ListObjectsCommand({ Bucket, Prefix, Marker }));
        for (const { Key = '' } of page.Contents ?? []) {
          paths.push(Key.slice(Prefix.length));
          Marker = Key;
        }
        isMore = page.IsTruncated === true;
      }
      return paths;
    },
    close: () => client.destroy(),
  };
}
