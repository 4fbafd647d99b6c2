import { type Network, show } from 'angular-build-cache/internal';

interface Credentials {
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly sessionToken: string | undefined;
}

const DEFAULT_REGION = 'us-east-1';
const MAX_ERROR_LENGTH = 4096;
const ADDRESS = /^s3:\/\/([a-z0-9][\w.-]*)(?:\/([^?#]*))?$/i;

/** What S3's codes mean for the person who set the store up. */
const HINTS = new Map([
  ['AccessDenied', 'a reader needs s3:GetObject and s3:ListBucket, a writer s3:PutObject too'],
  ['AuthorizationHeaderMalformed', 'check AWS_REGION'],
  ['PermanentRedirect', 'check AWS_REGION'],
  ['InvalidAccessKeyId', 'check AWS_ACCESS_KEY_ID'],
  ['SignatureDoesNotMatch', 'check AWS_SECRET_ACCESS_KEY'],
  ['ExpiredToken', 'renew AWS_SESSION_TOKEN'],
]);

export const isS3Address = (address: string): boolean => /^s3:/i.test(address);

/**
 * `s3://BUCKET/PREFIX` as a folder on an HTTP server, and the way to it that signs each request.
 * All else comes from the `AWS_…` variables, and from no file or metadata service.
 *
 * @param name - What errors call the address.
 */
export function s3Bucket(
  address: string,
  name: string,
  env: NodeJS.ProcessEnv,
  through: Network | undefined,
): { url: string; network: Network } {
  const [, bucket, prefix = ''] = ADDRESS.exec(address) ?? [];
  // Not quoted, as it can hold a key.
  if (!bucket) refuse(`${name} is not of the form s3://BUCKET/PREFIX`);
  const { name: regionName, value: region = DEFAULT_REGION } = firstOf(
    env,
    'REGION',
    'DEFAULT_REGION',
  );
  if (!/^[\w-]+$/.test(region)) refuse(`${regionName} is ${show(region)}, which is no region`);
  const folder = prefix.split('/').filter(Boolean).map(encodeURIComponent);
  return {
    url: [bucketUrl(bucket, region, env), ...folder].join('/'),
    network: new SigningNetwork(credentialsIn(env), region, through),
  };
}

function bucketUrl(bucket: string, region: string, env: NodeJS.ProcessEnv): string {
  const { name, value: endpoint } = firstOf(env, 'ENDPOINT_URL_S3', 'ENDPOINT_URL');
  if (endpoint) {
    if (!/^https?:\/\/[^@?#]+$/i.test(endpoint) || !URL.canParse(endpoint))
      refuse(`${name} is not an address such as https://s3.example.com`);
    return `${endpoint.replace(/\/+$/, '')}/${bucket}`;
  }
  const host = `s3.${region}.amazonaws.com${region.startsWith('cn-') ? '.cn' : ''}`;
  // Amazon's certificate covers no name with further dots.
  return bucket.includes('.') ? `https://${host}/${bucket}` : `https://${bucket}.${host}`;
}

/** None for a bucket that everyone may read. */
function credentialsIn(env: NodeJS.ProcessEnv): Credentials | undefined {
  const [accessKeyId, secretAccessKey, sessionToken] = [
    'ACCESS_KEY_ID',
    'SECRET_ACCESS_KEY',
    'SESSION_TOKEN',
  ].map((suffix) => {
    const { name, value } = firstOf(env, suffix);
    // The error for a header that cannot be sent would quote it.
    return /^[ -~]*$/.test(value ?? '') ? value : refuse(`${name} must be printable ASCII`);
  });
  if (accessKeyId && secretAccessKey) return { accessKeyId, secretAccessKey, sessionToken };
  if (accessKeyId) refuse('AWS_ACCESS_KEY_ID is set, but AWS_SECRET_ACCESS_KEY is not');
  if (secretAccessKey) refuse('AWS_SECRET_ACCESS_KEY is set, but AWS_ACCESS_KEY_ID is not');
  return undefined;
}

function firstOf(env: NodeJS.ProcessEnv, ...suffixes: string[]): { name: string; value?: string } {
  const all = suffixes.map((it) => ({ name: `AWS_${it}`, value: env[`AWS_${it}`]?.trim() }));
  return all.find(({ value }) => value) ?? { name: all[0].name };
}

function refuse(problem: string): never {
  throw new TypeError(`angular-build-cache: ${problem}.`);
}

class SigningNetwork implements Network {
  // Private at run time too, so that logging a store shows no key.
  readonly #credentials: Credentials | undefined;

  constructor(
    credentials: Credentials | undefined,
    private readonly region: string,
    private readonly through: Network | undefined,
  ) {
    this.#credentials = credentials;
  }

  async fetch(url: URL, init: RequestInit): Promise<Response> {
    const headers = await this.signed(url, init);
    // A redirect would take the session's token along.
    const request: RequestInit = { ...init, headers, redirect: 'manual' };
    const response = await (this.through ?? globalThis).fetch(url, request);
    return response.ok ? response : translated(response);
  }

  disconnect(): void {
    this.through?.disconnect();
  }

  private async signed(
    url: URL,
    { method, headers }: RequestInit,
  ): Promise<HeadersInit | undefined> {
    if (!this.#credentials) return headers;
    const { AwsV4Signer } = await import('aws4fetch');
    const request = { url: url.href, method, headers, service: 's3', region: this.region };
    const signed = await new AwsV4Signer({ ...request, ...this.#credentials }).sign();
    return Object.fromEntries(signed.headers);
  }
}

/** S3 tells its failures apart by a code in the body: a 404 may be for the key or for the bucket. */
async function translated(response: Response): Promise<Response> {
  const { status, headers } = response;
  if (status >= 500 || status === 408 || status === 429) return response;
  const code = /<Code>(\w{1,64})<\/Code>/.exec(await startOf(response))?.[1];
  if (code === 'ConditionalRequestConflict') return new Response(null, { status: 412 });
  if (!code || code === 'NoSuchKey' || status === 412)
    return new Response(null, { status, headers });
  throw new Error(`it answered ${status} ${code}${HINTS.has(code) ? ` (${HINTS.get(code)})` : ''}`);
}

async function startOf({ body }: Response): Promise<string> {
  const reader = body?.getReader();
  let text = '';
  for (let part; text.length < MAX_ERROR_LENGTH && (part = (await reader?.read())?.value);)
    text += Buffer.from(part).toString();
  await reader?.cancel();
  return text;
}
