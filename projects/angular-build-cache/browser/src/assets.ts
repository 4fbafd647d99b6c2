import { assertString, messageOf } from 'angular-build-cache/internal';
import type { Manifest } from 'angular-build-cache/worker';
import * as v from 'valibot';
import { download } from './download';

export const DEFAULT_ASSETS_URL = 'angular-build-cache/';

export const ASSETS_REMEDY =
  'Run "angular-build-cache assets --out public/angular-build-cache" and serve that folder, or set assetsUrl.';

export const CONNECTION_REMEDY = 'Check the connection, and try again.';

/** An app knows it by its name, and can then tell its visitors in words of its own. */
export class AssetError extends Error {
  override readonly name = 'AssetError';

  constructor(url: URL, cause: unknown, remedy: string) {
    const why = messageOf(cause).replace(/\.$/, '');
    super(`angular-build-cache: could not load ${url.href}: ${why}. ${remedy}`, { cause });
  }
}

/** A name within the folder: a manifest must not lead to a script elsewhere. */
const fileName = (): v.GenericSchema<string> => v.pipe(v.string(), v.regex(/^[\w-]+\.\w+$/));

const manifestSchema = (): v.GenericSchema<Manifest> =>
  v.object({
    format: v.literal(3),
    versions: v.object({
      angular: v.string(),
      typescript: v.string(),
      sass: v.optional(v.string()),
    }),
    files: v.object({ worker: fileName(), typings: fileName(), sandbox: fileName() }),
    hashes: v.record(v.string(), v.string()),
  });

/** The folder that the `assets` command wrote. It touches the page only when used, for the server's sake. */
export class Assets {
  constructor(private readonly folder: string) {
    assertString('assetsUrl', folder);
  }

  urlOf(name: string): URL {
    return new URL(name, new URL(this.folder.replace(/([^/])$/, '$1/'), document.baseURI));
  }

  manifest(): Promise<Manifest> {
    // The one file whose name stays the same, so the server is asked whether it has changed.
    return this.read('manifest.json', { cache: 'no-cache' }, async (response) => {
      const manifest: unknown = await response.json();
      if (v.is(manifestSchema(), manifest)) return manifest;
      throw new Error('it was not made by this version of the package');
    });
  }

  async read<T>(
    name: string,
    init: RequestInit,
    take: (response: Response) => Promise<T>,
  ): Promise<T> {
    const url = this.urlOf(name);
    const response = await download(url, init).catch((cause: unknown) => {
      throw new AssetError(url, cause, CONNECTION_REMEDY);
    });
    try {
      if (!response.ok) throw new Error(`the server answered ${response.status}`);
      // An app's server answers any path with its index page.
      if (response.headers.get('content-type')?.startsWith('text/html')) {
        throw new Error('the server answered with a web page');
      }
      return await take(response);
    } catch (cause) {
      throw new AssetError(url, cause, ASSETS_REMEDY);
    }
  }
}
