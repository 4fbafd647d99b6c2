import { dirname, join, normalize } from 'node:path';
import type { HostOptions } from './internals/shapes';

interface Bundle<Result> {
  /** It is made again when the CLI says that one of these has changed. */
  readonly files: readonly string[];
  readonly result: Result;
  isUsed: boolean;
  isEmpty?: boolean;
}

/**
 * Asks the CLI for each style and worker once, and in a watching build again only after a change.
 * Each request has effects, such as warnings, which a second compilation must not repeat.
 */
export class Bundles {
  private readonly styles = new Map<string, Bundle<Promise<string | null>>>();
  private readonly workers = new Map<string, Bundle<string>>();

  /** Begins a build, and gives the host to use in it. */
  hostFor(host: HostOptions): HostOptions {
    const modified = new Set([...(host.modifiedFiles ?? [])].map(normalize));
    for (const bundles of [this.styles, this.workers]) {
      for (const [key, bundle] of bundles) {
        const { files, isUsed, isEmpty } = bundle;
        if (!isUsed || isEmpty || files.some((it) => modified.has(normalize(it))))
          bundles.delete(key);
        bundle.isUsed = false;
      }
    }
    return {
      ...host,
      transformStylesheet: (...request) => this.style(host, request),
      processWebWorker: (url, containingFile) => this.worker(host, url, containingFile),
    };
  }

  private style(
    host: HostOptions,
    request: Parameters<HostOptions['transformStylesheet']>,
  ): Promise<string | null> {
    const [data, containingFile, sheet, order, className] = request;
    const key = sheet ?? JSON.stringify([containingFile, className, order, data]);
    let bundle = this.styles.get(key);
    if (!bundle) {
      const files = sheet ? [sheet, containingFile] : [containingFile];
      const made: Bundle<Promise<string | null>> = {
        files,
        isUsed: true,
        isEmpty: true,
        // The CLI gives '' for a style with errors, which each build has to report.
        result: host.transformStylesheet(...request).then((css) => ((made.isEmpty = !css), css)),
      };
      this.styles.set(key, (bundle = made));
    }
    bundle.isUsed = true;
    return bundle.result;
  }

  private worker(host: HostOptions, url: string, containingFile: string): string {
    const key = JSON.stringify([containingFile, url]);
    let bundle = this.workers.get(key);
    if (!bundle) {
      const files = [containingFile, join(dirname(containingFile), url)];
      bundle = { files, isUsed: true, result: host.processWebWorker(url, containingFile) };
      this.workers.set(key, bundle);
    }
    bundle.isUsed = true;
    return bundle.result;
  }
}
