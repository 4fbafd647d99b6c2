import {
  DEFAULT_LIMITS,
  type InputLimits,
  Keyring,
  keyringOf,
  messageOf,
  type Store,
} from 'angular-build-cache/internal';
import { workspaceOf } from '../files/workspace';
import { GivenSettings } from '../settings/given-settings';
import { type Mode, modeOf } from '../settings/mode';
import { keysOf, remoteStoreOf } from '../settings/remote-settings';
import type { SettingName } from '../settings/setting-names';
import { DefaultStore } from '../store/default-folder';
import { DiskStore } from '../store/disk-store';
import { type Flags, usageError } from './arguments';

/** What every way of running a cached build takes from flags, variables and `package.json`. */
export interface CacheSettings {
  readonly mode: Mode;
  readonly store: DiskStore;
  readonly remote: Store | undefined;
  readonly limits: InputLimits;
  readonly explain: boolean;
  readonly verify: boolean;
  /** The CLI's transfer sizes may be estimates. */
  readonly hasQuickSizes: boolean;
  readonly reportFile: string | undefined;
  /** The Markdown file that GitHub Actions shows for the step. */
  readonly summaryFile: string | undefined;
}

interface SettingsSource {
  readonly flags?: Flags;
  /** Has the settings and the default cache folder. Default: the one around the current folder. */
  readonly workspace?: string;
  /** Hears of a wrong setting, which is then left out. A wrong flag is an error. */
  tolerate(problem: string): void;
}

const OFFLINE = 'The build goes on without the remote store.';
const DEFAULT = 'The default applies.';

export function cacheSettingsOf(env: NodeJS.ProcessEnv, source: SettingsSource): CacheSettings {
  const { flags, workspace = workspaceOf('.'), tolerate } = source;
  const given = new GivenSettings(env, workspace, flags);
  given.strays().forEach((problem) => tolerate(problem));
  /** `undefined` for a wrong setting. */
  const read = <T>(name: SettingName, reader: () => T, effect = DEFAULT): T | undefined => {
    try {
      return reader();
    } catch (error) {
      if (given.isFlag(name)) throw error;
      tolerate(`${messageOf(error)} ${effect}`);
      return undefined;
    }
  };
  const countOf = (name: SettingName): number | undefined => read(name, () => given.count(name));
  const isOn = (name: SettingName): boolean => !!read(name, () => given.isOn(name));

  const trusted = read('publicKey', () => ({ keyring: keyringIn(given) }), OFFLINE);
  // A wrong key must not turn the checking of signatures off. With no key that it trusts, a build
  // keeps its records apart from any that came from a server.
  const keyring = trusted ? trusted.keyring : new Keyring(undefined, []);
  const remote = trusted && read('remote', () => remoteStoreOf(given), OFFLINE);
  assertNoIdleFlag(given);
  const [directory, maxBytes] = [read('dir', () => given.path('dir')), countOf('maxBytes')];
  return {
    mode: read('mode', () => modeOf(given)) ?? 'on',
    // The folder has the keys too, as they apply in a build without a remote store.
    store: directory
      ? new DiskStore(directory, maxBytes, keyring)
      : new DefaultStore(workspace, maxBytes, keyring),
    remote,
    limits: {
      maxModules: countOf('maxModules') ?? DEFAULT_LIMITS.maxModules,
      maxModuleBytes: countOf('maxModuleBytes') ?? DEFAULT_LIMITS.maxModuleBytes,
    },
    explain: isOn('explain'),
    verify: isOn('verify'),
    hasQuickSizes: read('sizes', () => given.oneOf('sizes', ['exact', 'quick'])) === 'quick',
    reportFile: read('report', () => given.unlessOff('report') && given.path('report')),
    summaryFile: (env['GITHUB_ACTIONS'] === 'true' && env['GITHUB_STEP_SUMMARY']) || undefined,
  };
}

const keyringIn = (given: GivenSettings): Keyring | undefined =>
  keyringOf(keysOf(given), {
    signingKey: given.sourceOf('signingKey'),
    publicKey: given.sourceOf('publicKey'),
  });

function assertNoIdleFlag(given: GivenSettings): void {
  const flag = (['remoteWrite', 'remoteProtocol'] as const).find((it) => given.isFlag(it));
  if (flag && given.unlessOff('remote') === undefined)
    throw usageError(`${given.sourceOf(flag)} needs --remote URL.`);
}
