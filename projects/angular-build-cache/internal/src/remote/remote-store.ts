import { assertOptions, assertString, show } from '../errors';
import type { Store } from '../store/store';
import { HttpClient, type Reply } from './http-client';

/** The options of `withRemoteStore`. */
export interface RemoteStoreOptions {
  /**
   * The folder on the server; in a browser it may be relative to the page. Its query goes with each
   * request, which is how to name a Turborepo team: `?teamId=web`.
   */
  url: string;
  /** `http` is plain GET and PUT, as to WebDAV or a static host. Default: `http`. */
  protocol?: 'http' | 'turborepo';
  /** Sent as a bearer token, to the origin of `url` alone. */
  token?: string;
  /** Whoever can write to a shared cache can put code into everyone's build. Default: `false`. */
  write?: boolean;
}

/**
 * Checks the options at once, and gives a function that makes the store.
 *
 * @param names - What errors call the options that came from elsewhere, such as a variable.
 */
export function remoteStoreFactory(
  options: RemoteStoreOptions,
  names: { [Name in keyof RemoteStoreOptions]?: string } = {},
): () => Store {
  assertOptions('withRemoteStore', options, ['url', 'protocol', 'token', 'write']);
  const { url, protocol = 'http', token, write = false } = options;
  const refuse = (name: keyof RemoteStoreOptions, problem: string): never => {
    const subject = names[name] ?? `the remote store's ${name}`;
    throw new TypeError(`angular-build-cache: ${subject} ${problem}.`);
  };
  assertString('the url of the remote store', url);
  if (protocol !== 'http' && protocol !== 'turborepo') {
    refuse('protocol', `is ${show(protocol)}. Pass "http" or "turborepo"`);
  }
  if (typeof write !== 'boolean') refuse('write', `is ${show(write)}. Pass true or false`);
  // These two are not quoted in full, as they can hold secrets.
  if (token !== undefined && (typeof token !== 'string' || !/^[ -~]*$/.test(token))) {
    refuse('token', 'must be a string of printable ASCII characters');
  }
  const page = globalThis.document?.baseURI;
  const base = url !== '' && URL.canParse(url, page) ? new URL(url, page) : undefined;
  if (!base || !/^https?:$/.test(base.protocol)) {
    const shown = show(url.replace(/[^/]*@/, '').split('?')[0]);
    return refuse('url', `is ${shown}. Pass one that begins with http:// or https://`);
  }
  if (base.username || base.password)
    refuse('url', 'holds a user or a password. Use a token instead');
  return () => new RemoteStore(base, protocol, token, write);
}

/** What a status means for the person who set the store up. */
const HINTS: Record<number, string> = {
  400: 'it may need a token',
  401: 'it refused the token, or needs one',
  403: 'it does not allow this with the token given, if any',
  405: 'it does not accept this method; nginx needs dav_methods PUT',
  413: 'the body is too large for it; in nginx, raise client_max_body_size',
};

export class RemoteStore implements Store {
  readonly name: string;
  readonly isLocal = false;
  private readonly client: HttpClient;

  constructor(
    private readonly base: URL,
    private readonly protocol: 'http' | 'turborepo',
    token: string | undefined,
    readonly writable: boolean,
  ) {
    const address = base.origin + base.pathname;
    this.name = `the remote store at ${token ? address.replaceAll(token, '…') : address}`;
    this.client = new HttpClient(token);
  }

  async read(keys: readonly string[]): Promise<Map<string, Uint8Array>> {
    const found = new Map<string, Uint8Array>();
    await this.client.each(keys, async (key, send) => {
      const reply = await send(this.urlOf(key));
      if (reply.status === 404) return;
      assertAccepted(reply);
      // An app's server answers any path with its index page, and a proxy with its login page.
      if (reply.type.startsWith('text/html')) throw new Error('it answered with a web page');
      found.set(key, reply.body);
    });
    return found;
  }

  write(entries: ReadonlyMap<string, Uint8Array>): Promise<void> {
    return this.client.each([...entries], async ([key, bytes], send) =>
      assertAccepted(await send(this.urlOf(key), bytes)),
    );
  }

  private urlOf(key: string): URL {
    const url = new URL(this.base);
    const folder = url.pathname.replace(/\/$/, '');
    if (this.protocol === 'http') {
      // Named as in the disk store, so a copy of a cache folder is a read-only remote store.
      url.pathname = `${folder}/${key}.pack`;
    } else {
      url.pathname = `${folder.replace(/\/v8(\/artifacts)?$/, '')}/v8/artifacts/${key}`;
      const namesTeam = ['teamId', 'team', 'slug'].some((name) => url.searchParams.has(name));
      if (!namesTeam) url.searchParams.set('teamId', 'angular-build-cache');
    }
    return url;
  }
}

function assertAccepted({ status }: Reply): void {
  if (status >= 200 && status < 300) return;
  throw new Error(`it answered ${status}${status in HINTS ? ` (${HINTS[status]})` : ''}`);
}
