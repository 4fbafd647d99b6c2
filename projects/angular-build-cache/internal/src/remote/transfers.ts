import { sameItems } from '../same-items';
import type { Send } from './http-client';
import { Refusal } from './retries';

type HeaderFields = Record<string, string>;

/** By the very bytes that came with them, so that a later download cannot mix them up. */
const entityTags = /* @__PURE__ */ new WeakMap<Uint8Array, string>();
/** The value is no longer the expected one, is gone, or the server takes no conditions. */
const UNMET_CONDITION = [412, 404, 501];

/** The value at an address, or `undefined` if the server has none. */
export async function download(send: Send, url: URL): Promise<Uint8Array | undefined> {
  const { response, body } = await send({ url }, (head) => {
    if (head.status === 404) return;
    if (!head.ok) throw new Refusal(head);
    // An app's server answers any path with its index page, and a proxy with its sign-in page.
    if (isWebPage(head)) throw new Error('it answered with a web page');
  });
  const tag = response.headers.get('etag');
  // A weak one never matches in a condition.
  if (tag && !tag.startsWith('W/')) entityTags.set(body, tag);
  return response.ok ? body : undefined;
}

/** Uploads a value unless another writer has replaced its base, as far as the server can tell. */
export async function uploadOver(
  base: Uint8Array | undefined,
  ...[send, url, body, headers]: Parameters<typeof upload>
): Promise<void> {
  const tag = base && entityTags.get(base);
  const condition: HeaderFields = !base ? { 'if-none-match': '*' } : tag ? { 'if-match': tag } : {};
  if (await upload(send, url, body, { ...headers, ...condition })) return;
  // With the base still in place, the condition itself was at fault, as behind a proxy that alters tags.
  const now = await download(send, url);
  if (!now || sameItems(now, base)) await upload(send, url, body, headers);
}

/** Resolves to `false` if a condition among the headers kept the server from storing it. */
export async function upload(
  send: Send,
  url: URL,
  body: Uint8Array,
  more: HeaderFields,
): Promise<boolean> {
  const headers = { 'content-type': 'application/octet-stream', ...more };
  const isConditional = 'if-match' in more || 'if-none-match' in more;
  const misled =
    'it redirected the upload to something that did not store it, such as a sign-in page';
  const { response } = await send({ url, body, headers }, (head) => {
    if (isConditional && UNMET_CONDITION.includes(head.status)) return;
    if (!head.ok) throw new Refusal(head);
    if (head.redirected && head.status === 200 && isWebPage(head)) throw new Error(misled);
  });
  if (!response.ok) return false;
  // A sign-in page answers 200 as a bucket does, and need not be HTML.
  if (response.redirected && !sameItems(await download(send, url), body)) throw new Error(misled);
  return true;
}

const isWebPage = ({ headers }: Response): boolean =>
  /^text\/html/i.test(headers.get('content-type') ?? '');
