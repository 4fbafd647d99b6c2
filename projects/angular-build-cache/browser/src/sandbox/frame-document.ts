import { unlessAborted, within } from '../waiting';

const START_MILLISECONDS = 20_000;

/**
 * A frame without an origin can load a module only from a server that sends CORS headers, and hides
 * the errors of a plain script from any other. So the page sends the script, as text.
 */
const documentFor = (token: string): string => `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>Sandbox</title><script>
addEventListener('message', function start({ source, data, ports }) {
  if (source !== parent || ports.length === 0) return;
  removeEventListener('message', start);
  const script = Object.assign(document.createElement('script'), { text: data, port: ports[0] });
  document.head.append(script);
  script.remove();
});
addEventListener('DOMContentLoaded', () => parent.postMessage('${token}', '*'));
</script></head><body></body></html>`;

/**
 * Takes the frame out and puts it back. A navigation in place would add to the page's history, and
 * would wait for code that is stuck in a loop.
 */
export function replaceDocument(frame: HTMLIFrameElement, html: string): void {
  const { parentNode, nextSibling } = frame;
  frame.remove();
  frame.srcdoc = html;
  parentNode?.insertBefore(frame, nextSibling);
}

/** Gives the frame a new document that runs `runtime`, and resolves to a port that leads there. */
export async function openDocument(
  frame: HTMLIFrameElement,
  runtime: Promise<string>,
  signal: AbortSignal,
): Promise<MessagePort> {
  // Tells this document's greeting from that of one it replaces.
  const token = crypto.getRandomValues(new Uint32Array(2)).join('');
  const greeted = new Promise<void>((resolve) => {
    const listen = ({ source, data }: MessageEvent<unknown>): void => {
      if (source === frame.contentWindow && data === token) resolve();
    };
    addEventListener('message', listen, { signal });
  });
  replaceDocument(frame, documentFor(token));
  const started = within(
    unlessAborted(greeted, signal),
    START_MILLISECONDS,
    'angular-build-cache: the sandbox did not start. Its frame must be in the page, and the Content Security Policy must allow inline scripts.',
  );
  const [script] = await Promise.all([runtime, started]);
  signal.throwIfAborted();

  const { port1, port2 } = new MessageChannel();
  signal.addEventListener('abort', () => port1.close());
  frame.contentWindow?.postMessage(script, '*', [port2]);
  return port1;
}
