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

export interface S3Store extends TileStore {
  close(): void;
  /** Where anyone can read the folder, if it is public. */
  publicUrl?: string;
}

/** New buckets on AWS have their ACLs disabled, and refuse public ones besides. */
function explainPublic(error: Error): never {
  if (!/^(AccessControlListNotSupported|AccessDenied|NotImplemented)$/.test(error.name)) throw error;
  throw new Error(
    `the bucket refuses to make an object public (${error.message}). New buckets have ACLs disabled and public access blocked. Run again without public, give its address as url, and let readers in by a bucket policy or a CDN.`,
    { cause: error },
  );
}

/** Credentials come from where AWS's SDK always looks: the environment, its files, or the machine's role. */
export async function s3Store(
  address: string,
  { endpoint, region, public: isPublic }: S3Options,
): Promise<S3Store> {
  const [, Bucket, folder] = /^s3:\/\/([^/]+)\/*(.*?)\/*$/is.exec(address) ?? [];
  if (!Bucket)
    throw new PixelfoldError(
      'invalid-option',
      `renderTiles: out must be such as "s3://bucket/folder", not ${quote(address)}.`,
    );
  if (/[:@]/.test(Bucket) && !Bucket.startsWith('arn:'))
    throw new PixelfoldError(
      'invalid-option',
      'renderTiles: an s3:// address takes no login. Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.',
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
  const publicUrl = async (): Promise<string> => {
    const { endpointProvider, region: regionOf } = client.config;
    // A dot in a bucket's name would not match the certificate of a host name, which the SDK knows.
    const { url } = endpointProvider({
      Bucket,
      Region: await regionOf(),
      Endpoint: endpoint,
      ForcePathStyle: Boolean(endpoint),
    });
    return `${url.origin}${url.pathname.replace(/\/$/, '')}/${Prefix.split('/').map(encodeURIComponent).join('/')}`;
  };
  return {
    publicUrl: isPublic ? await publicUrl() : undefined,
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
      const sending = client.send(
        new sdk.PutObjectCommand({ Bucket, Key: Prefix + path, Body, ContentType: contentTypeOf(path), ACL }),
      );
      await (ACL ? sending.catch(explainPublic) : sending);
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
