import { assertOptions, assertString, type BuildResult } from 'angular-build-cache/internal';
import { Assets, DEFAULT_ASSETS_URL } from '../assets';
import { assertBuilt } from '../loader/load-build';
import { unlessAborted } from '../waiting';
import { openDocument, replaceDocument } from './frame-document';
import type { FromSandbox, RunRequest } from './messages';

/** The options of {@link createSandbox}. */
export interface SandboxOptions {
  /** The folder that `angular-build-cache assets` wrote. Default: `angular-build-cache/`. */
  assetsUrl?: string;
  /** Gets what the running code throws or logs as an error. That code chooses it: show it as text. */
  onError?: (message: string) => void;
}

/** The options of {@link Sandbox.run}. */
export interface SandboxRunOptions {
  /** The output that starts the app. Default: `main.js`. */
  entry?: string;
  /** The body of the frame's document. Default: `<app-root></app-root>`. */
  html?: string;
}

/** A frame that runs builds without the rights of the page. */
export interface Sandbox {
  /**
   * Runs a successful build in a new document. Resolves when its entry has run, or when a later
   * `run` or `dispose` has taken its place; rejects if the entry cannot be loaded or throws.
   */
  run(result: Pick<BuildResult, 'ok' | 'outputs'>, options?: SandboxRunOptions): Promise<void>;
  /** Ends what runs, and leaves the frame empty. */
  dispose(): void;
}

/**
 * Takes over an `<iframe>` of the page, and gives it an origin of its own. Code in it can import
 * the packages that the `assets` command bundled, but cannot reach the page or its storage.
 */
export function createSandbox(frame: HTMLIFrameElement, options: SandboxOptions = {}): Sandbox {
  assertOptions('createSandbox', options, ['assetsUrl', 'onError']);
  if (frame?.localName !== 'iframe') {
    throw new TypeError('angular-build-cache: createSandbox needs an <iframe> element.');
  }
  const assets = new Assets(options.assetsUrl ?? DEFAULT_ASSETS_URL);
  frame.sandbox.add('allow-scripts', 'allow-forms');
  // With this, the code could reach the page and lift its own sandbox.
  frame.sandbox.remove('allow-same-origin');
  return new FrameSandbox(frame, assets, options.onError);
}

class FrameSandbox implements Sandbox {
  private runtime: Promise<string> | undefined;
  private current = new AbortController();
  /** Opened before the first build is there, which hides the time that a frame takes to start. */
  private unused: Promise<MessagePort | undefined> | undefined;

  constructor(
    private readonly frame: HTMLIFrameElement,
    private readonly assets: Assets,
    private readonly onError: SandboxOptions['onError'],
  ) {
    // A failure is met again, and reported, by `run`.
    this.unused = this.open().catch(() => undefined);
  }

  async run(
    result: Pick<BuildResult, 'ok' | 'outputs'>,
    options: SandboxRunOptions = {},
  ): Promise<void> {
    assertBuilt('run', result);
    assertOptions('run', options, ['entry', 'html']);
    const { entry = 'main.js', html = '<app-root></app-root>' } = options;
    assertString('entry', entry);
    assertString('html', html);

    const { unused } = this;
    this.unused = undefined;
    if (!unused) this.endCurrent();
    const { signal } = this.current;
    try {
      const opened = await unused;
      signal.throwIfAborted();
      const port = opened ?? (await this.open());
      await unlessAborted(this.start(port, { outputs: result.outputs, entry, html }), signal);
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  }

  dispose(): void {
    this.unused = undefined;
    this.endCurrent();
    replaceDocument(this.frame, '');
  }

  private endCurrent(): void {
    this.current.abort();
    this.current = new AbortController();
  }

  private open(): Promise<MessagePort> {
    this.runtime ??= this.assets
      .manifest()
      .then(({ files }) => this.assets.read(files.sandbox, {}, (response) => response.text()));
    this.runtime.catch(() => (this.runtime = undefined));
    return openDocument(this.frame, this.runtime, this.current.signal);
  }

  private start(port: MessagePort, request: RunRequest): Promise<void> {
    return new Promise((resolve, reject) => {
      // The code in the frame may have tampered with the port, and send anything.
      port.onmessage = ({ data }: MessageEvent<FromSandbox | null>) => {
        if (data?.type === 'ran') resolve();
        else if (typeof data?.message !== 'string') return;
        else if (data.type === 'failed') reject(new Error(data.message));
        else this.onError?.(data.message);
      };
      port.postMessage(request);
    });
  }
}
