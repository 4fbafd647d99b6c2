import type { HostModules } from '../loader/host-modules';
import { loadBuild } from '../loader/load-build';
import type { FromSandbox, RunRequest } from './messages';
import { stayInDocument } from './stay-in-document';

/** Runs inside the sandboxed frame: takes one build from the page, and reports its errors. */
export function serveSandbox(port: MessagePort, modules: HostModules): void {
  const send = (message: FromSandbox): void => port.postMessage(message);
  const report = (...parts: unknown[]): void =>
    send({ type: 'error', message: parts.map(describe).join(' ') });

  addEventListener('error', (event) => report(event.error ?? event.message));
  addEventListener('unhandledrejection', (event) => report(event.reason));
  // Angular catches what a template or a listener throws, and logs it after the word ERROR.
  const log = console.error;
  console.error = (...parts: unknown[]) => {
    log(...parts);
    report(...(parts[0] === 'ERROR' ? parts.slice(1) : parts));
  };

  stayInDocument();

  port.onmessage = ({ data: { outputs, entry, html } }: MessageEvent<RunRequest>) => {
    document.body.innerHTML = html;
    loadBuild({ ok: true, outputs }, { modules })
      .import(entry)
      .then(
        () => send({ type: 'ran' }),
        (error: unknown) => send({ type: 'failed', message: describe(error) }),
      );
  };
}

function describe(value: unknown): string {
  if (value instanceof Error) return value.message || value.name;
  try {
    return typeof value === 'object' ? JSON.stringify(value) : String(value);
  } catch {
    return 'an object';
  }
}
