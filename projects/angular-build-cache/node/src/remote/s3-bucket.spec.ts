import { inspect } from 'node:util';
import { serve } from '../../../testing/servers/loopback';
import { Shelf } from '../../../testing/servers/shelf';
import { s3Bucket } from './s3-bucket';

const KEYS = { AWS_ACCESS_KEY_ID: 'id', AWS_SECRET_ACCESS_KEY: 'hunter2' };
const open = (address: string, env = {}) => s3Bucket(address, 'REMOTE', env, undefined);

it.each([
  ['s3://cache', {}, 'https://cache.s3.us-east-1.amazonaws.com'],
  [
    's3://cache/a b//c/',
    { AWS_DEFAULT_REGION: 'eu-west-1' },
    'https://cache.s3.eu-west-1.amazonaws.com/a%20b/c',
  ],
  [
    's3://my.cache/a',
    { AWS_REGION: 'cn-north-1', AWS_DEFAULT_REGION: 'x' },
    'https://s3.cn-north-1.amazonaws.com.cn/my.cache/a',
  ],
  ['s3://cache/a', { AWS_ENDPOINT_URL: 'http://minio:9000/' }, 'http://minio:9000/cache/a'],
  [
    's3://cache',
    { AWS_ENDPOINT_URL: 'http://all', AWS_ENDPOINT_URL_S3: 'http://s3' },
    'http://s3/cache',
  ],
])('finds %s with %j', (address, env, url) => {
  expect(open(address, env).url).toBe(url);
});

it.each([
  ['s3://id:hunter2@cache', {}, 'REMOTE is not of the form'],
  ['s3://cache', { AWS_REGION: 'eu/west' }, 'AWS_REGION is "eu/west"'],
  ['s3://cache', { AWS_ENDPOINT_URL: 'https://id:hunter2@minio' }, 'AWS_ENDPOINT_URL is not'],
  ['s3://cache', { AWS_SECRET_ACCESS_KEY: 'hunter2' }, 'AWS_ACCESS_KEY_ID is not'],
  ['s3://cache', { ...KEYS, AWS_SESSION_TOKEN: 'hunter2\n1' }, 'AWS_SESSION_TOKEN must'],
])('refuses %s with %j, and shows no secret', (address, env, problem) => {
  expect(() => open(address, env)).toThrow(problem);
  expect(() => open(address, env)).not.toThrow('hunter2');
});

it('signs for its region with the session token, which follows no redirect', async () => {
  const [elsewhere, seen] = [new Shelf(), jest.fn()];
  const location = await serve(elsewhere.listener);
  const AWS_ENDPOINT_URL = await serve(({ headers }, response) => {
    seen(headers.authorization, headers['x-amz-security-token']);
    response.writeHead(307, { location }).end();
  });
  const env = { ...KEYS, AWS_ENDPOINT_URL, AWS_REGION: 'auto', AWS_SESSION_TOKEN: 'session' };
  const { url, network } = open('s3://cache', env);
  const { status } = await network.fetch(new URL(`${url}/key`), { method: 'GET' });
  expect(seen.mock.calls).toEqual([[expect.stringMatching(/=id\/\d+\/auto\/s3\//), 'session']]);
  expect([status, elsewhere.requests]).toEqual([307, []]);
  expect(inspect(network, { depth: null })).not.toContain('hunter2');
});
