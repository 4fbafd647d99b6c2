import {
  type BuildResult,
  Keyring,
  keyringOf,
  messageOf,
  remoteStoreFactory,
  type RemoteStoreOptions,
  show,
  type Store,
} from 'angular-build-cache/internal';
import { appendFileSync, mkdirSync } from 'node:fs';
import { dirname, resolve } from 'pathe';
import { proxyNetworkOf } from '../remote/proxy-network';
import { DefaultStore, workspaceOf } from '../store/default-folder';
import { DiskStore } from '../store/disk-store';
import { type Flags, usageError } from './arguments';

/** What every way of running a cached build takes from the environment. */
export interface CacheSettings {
  readonly store: DiskStore;
  readonly remote: Store | undefined;
  readonly explain: boolean;
  readonly verify: boolean;
  /** The CLI's transfer sizes may be estimates. */
  readonly hasQuickSizes: boolean;
  readonly reportFile: string | undefined;
}

const PREFIX = 'ANGULAR_BUILD_CACHE_';
export const KEY_VARIABLES = {
  signingKey: `${PREFIX}SIGNING_KEY`,
  publicKey: `${PREFIX}PUBLIC_KEY`,
};

interface SettingsSource {
  /** They win over the variables. */
  readonly flags?: Flags;
  /** Has the default cache folder. Default: the one around the current folder. */
  readonly workspace?: string;
  /** Hears of a wrong setting, which is then left out. Without it, that is an error. */
  tolerate?(problem: string): void;
}

/** Reads the `ANGULAR_BUILD_CACHE_…` variables. */
export function cacheSettingsOf(
  env: NodeJS.ProcessEnv,
  source: SettingsSource = {},
): CacheSettings {
  const { flags, tolerate } = source;
  const read = <T>(setting: () => T, instead: T, effect: string): T => {
    try {
      return setting();
    } catch (error) {
      if (!tolerate) throw error;
      tolerate(`${messageOf(error)} ${effect}`);
      return instead;
    }
  };
  const reportFile = unlessOff(env, 'REPORT');
  const keys = { signingKey: textOf(env, 'SIGNING_KEY'), publicKey: textOf(env, 'PUBLIC_KEY') };
  // A wrong key must not turn the checking of signatures off. With no key that it trusts, a build
  // keeps its records apart from any that came from a server.
  const noKeys = new Keyring(undefined, []);
  const offline = 'The build goes on without the remote store.';
  // The folder has the keys too, as they apply in a build without a remote store.
  const keyring = read(() => keyringOf(keys, KEY_VARIABLES), noKeys, offline);
  const switchOf = (name: string): boolean =>
    flags?.has(name.toLowerCase()) || read(() => isOn(env, name), false, 'It is taken as off.');
  return {
    store: diskStoreOf(env, source, keyring),
    remote:
      keyring === noKeys
        ? undefined
        : read(() => remoteStoreOf(env, flags, keys), undefined, offline),
    explain: switchOf('EXPLAIN'),
    verify: switchOf('VERIFY'),
    hasQuickSizes: read(() => sizesOf(env), 'exact', 'The sizes are exact.') === 'quick',
    reportFile: reportFile && resolve(reportFile),
  };
}

export function diskStoreOf(
  env: NodeJS.ProcessEnv,
  { flags, workspace }: SettingsSource,
  keyring?: Keyring,
): DiskStore {
  const given = flags?.text('cache-dir') ?? textOf(env, 'DIR');
  const maxBytes = flags?.count('max-cache-bytes');
  return given === undefined
    ? new DefaultStore(workspace ?? workspaceOf('.'), maxBytes, keyring)
    : new DiskStore(resolve(given), maxBytes, keyring);
}

/** Adds a line in one write, so that builds which share the file do not mix theirs. */
export function appendReport(file: string, result: Omit<BuildResult, 'outputs'>): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    appendFileSync(file, `${JSON.stringify({ ...result, outputs: undefined })}\n`);
  } catch (cause) {
    const problem = `${PREFIX}REPORT names a file that cannot be written: ${messageOf(cause)}`;
    throw new Error(`angular-build-cache: ${problem}`, { cause });
  }
}

function remoteStoreOf(
  env: NodeJS.ProcessEnv,
  flags: Flags | undefined,
  keys: Pick<RemoteStoreOptions, 'signingKey' | 'publicKey'>,
): Store | undefined {
  const url = flags?.text('remote') ?? unlessOff(env, 'REMOTE');
  if (url === undefined) {
    // Stray variables are no mistake: a job that gets no secrets lacks only the address.
    const stray = ['remote-write', 'remote-protocol'].find((name) => flags?.has(name));
    if (stray) throw usageError(`--${stray} needs --remote URL.`);
    return undefined;
  }
  const protocol = flags?.text('remote-protocol') ?? textOf(env, 'REMOTE_PROTOCOL');
  const options: RemoteStoreOptions = {
    url,
    protocol: protocol as RemoteStoreOptions['protocol'],
    token: textOf(env, 'TOKEN'),
    write: flags?.has('remote-write') || isOn(env, 'REMOTE_WRITE'),
    ...keys,
  };
  return remoteStoreFactory(options, {
    ...(!flags?.has('remote') && { url: `${PREFIX}REMOTE` }),
    ...(!flags?.has('remote-protocol') && { protocol: `${PREFIX}REMOTE_PROTOCOL` }),
    token: `${PREFIX}TOKEN`,
  })(proxyNetworkOf(env));
}

function sizesOf(env: NodeJS.ProcessEnv): string {
  const text = textOf(env, 'SIZES') ?? 'exact';
  if (/^(exact|quick)$/i.test(text)) return text.toLowerCase();
  throw new TypeError(
    `angular-build-cache: ${PREFIX}SIZES is ${show(text)}. Set it to exact or quick.`,
  );
}

const textOf = (env: NodeJS.ProcessEnv, name: string): string | undefined =>
  env[PREFIX + name]?.trim() || undefined;

function unlessOff(env: NodeJS.ProcessEnv, name: string): string | undefined {
  const text = textOf(env, name);
  return text && !/^(0|false)$/i.test(text) ? text : undefined;
}

function isOn(env: NodeJS.ProcessEnv, name: string): boolean {
  const text = unlessOff(env, name);
  if (text === undefined || /^(1|true)$/i.test(text)) return text !== undefined;
  throw new TypeError(
    `angular-build-cache: ${PREFIX}${name} is ${show(text)}. Set it to 1, true, 0 or false.`,
  );
}
