import { assertOptions, assertString, show } from '../errors';
import { type Keyring, keyringOf } from '../signing/keyring';
import type { Bases, Store } from '../store/store';
import { type ClientSettings, HttpClient } from './http-client';
import type { Network } from './network';
import { download, upload, uploadOver } from './transfers';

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
  /** Also uploads what the server lacks. Default: `false`. */
  write?: boolean;
  /**
   * Signs what is written, and takes only what this key or `publicKey` signed. It comes from
   * `angular-build-cache keygen`. Whoever has it can put code into every reader's build.
   */
  signingKey?: string;
  /**
   * Takes only what the holder of this key signed. Give several, as a list or with commas between
   * them, while a key is being replaced. Without any key, the server and all its writers are trusted.
   */
  publicKey?: string | readonly string[];
}

const OPTION_NAMES = ['url', 'protocol', 'token', 'write', 'signingKey', 'publicKey'];

/**
 * Checks the options at once, and gives a function that makes the store.
 *
 * @param names - What errors call the options that came from elsewhere, such as a variable.
 */
export function remoteStoreFactory(
  options: RemoteStoreOptions,
  names: { [Name in keyof RemoteStoreOptions]?: string } = {},
): (network?: Network) => Store {
  assertOptions('withRemoteStore', options, OPTION_NAMES);
  const { url, protocol = 'http', token, write = false } = options;
  const nameOf = (name: keyof RemoteStoreOptions): string =>
    names[name] ?? `the remote store's ${name}`;
  const refuse = (name: keyof RemoteStoreOptions, problem: string): never => {
    throw new TypeError(`angular-build-cache: ${nameOf(name)} ${problem}.`);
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
  const keyring = keyringOf(options, {
    signingKey: nameOf('signingKey'),
    publicKey: nameOf('publicKey'),
  });
  return (network) => new RemoteStore({ base, protocol, token, writable: write, keyring, network });
}

const CONCURRENT_DOWNLOADS = 16;
/** An upload shows progress only by ending. Many at once would share a slow link, and all end late. */
const CONCURRENT_UPLOADS = 4;

/**
 * A Turborepo server that has a signature key gives out no value that came without a tag. It only
 * stores the tag, for `turbo` to check, so any will do: our own signature is part of the value.
 */
const TURBOREPO_HEADERS = { 'x-artifact-tag': 'YW5ndWxhci1idWlsZC1jYWNoZQ==' };

export interface RemoteStoreSettings extends ClientSettings {
  readonly base: URL;
  readonly protocol: 'http' | 'turborepo';
  readonly writable: boolean;
  readonly keyring?: Keyring;
}

export class RemoteStore implements Store {
  readonly name: string;
  readonly isLocal = false;
  readonly writable: boolean;
  readonly keyring: Keyring | undefined;
  // Two, so that a server which takes no uploads is still read.
  private readonly downloads: HttpClient;
  private readonly uploads: HttpClient;

  constructor(private readonly settings: RemoteStoreSettings) {
    const { base, token } = settings;
    const address = base.origin + base.pathname;
    this.name = `the remote store at ${token ? address.replaceAll(token, '…') : address}`;
    this.writable = settings.writable;
    this.keyring = settings.keyring;
    this.downloads = new HttpClient(settings, CONCURRENT_DOWNLOADS);
    this.uploads = new HttpClient(settings, CONCURRENT_UPLOADS);
  }

  read(keys: readonly string[]): Promise<Map<string, Uint8Array>> {
    return this.downloads.each(keys, (key, send) => download(send, this.urlOf(key)));
  }

  async write(entries: ReadonlyMap<string, Uint8Array>, bases?: Bases): Promise<void> {
    const headers = this.settings.protocol === 'turborepo' ? TURBOREPO_HEADERS : {};
    // A page may send only those headers to another origin that its server has been set up to allow.
    const isConditional = !!bases && !globalThis.document;
    await this.uploads.each([...entries.keys()], async (key, send) => {
      const request = [send, this.urlOf(key), entries.get(key)!, headers] as const;
      await (isConditional ? uploadOver(bases.get(key), ...request) : upload(...request));
      return undefined;
    });
  }

  close(): void {
    this.settings.network?.disconnect();
  }

  private urlOf(key: string): URL {
    const url = new URL(this.settings.base);
    const folder = url.pathname.replace(/\/$/, '');
    if (this.settings.protocol === 'http') {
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
