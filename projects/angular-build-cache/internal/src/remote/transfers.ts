import { sameItems } from '../same-items';
import type { Send } from './http-client';
import { Refusal } from './retries';

/** The value at an address, or `undefined` if the server has none. */
export async function download(send: Send, url: URL): Promise<Uint8Array | undefined> {
  const { response, body } = await send({ url }, (head) => {
    if (head.status === 404) return;
    if (!head.ok) throw new Refusal(head);
    // An app's server answers any path with its index page, and a proxy with its sign-in page.
    if (isWebPage(head)) throw new Error('it answered with a web page');
  });
  return response.ok ? body : undefined;
}

export async function upload(
  send: Send,
  url: URL,
  body: Uint8Array,
  more: Record<string, string>,
): Promise<undefined> {
  const headers = { 'content-type': 'application/octet-stream', ...more };
  const misled =
    'it redirected the upload to something that did not store it, such as a sign-in page';
  const { response } = await send({ url, body, headers }, (head) => {
    if (!head.ok) throw new Refusal(head);
    if (head.redirected && head.status === 200 && isWebPage(head)) throw new Error(misled);
  });
  // A sign-in page answers 200 as a bucket does, and need not be HTML.
  if (response.redirected && !sameItems(await download(send, url), body)) throw new Error(misled);
}

const isWebPage = ({ headers }: Response): boolean =>
  /^text\/html/i.test(headers.get('content-type') ?? '');
