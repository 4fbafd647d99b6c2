/** The key of a workspace's `package.json` that has its settings. */
export const MANIFEST_KEY = 'angular-build-cache';
export const VARIABLE_PREFIX = 'ANGULAR_BUILD_CACHE_';

export interface Setting {
  /** What it is in `package.json`. A `list` may be one string, and a `secret` may not stand there. */
  readonly type: 'string' | 'boolean' | 'number' | 'list' | 'secret';
  /** The flag of `build` that wins over it. */
  readonly flag?: string;
}

/** By their names in `package.json`. `settings.schema.json` describes each. */
export const SETTINGS = {
  mode: { type: 'string' },
  dir: { type: 'string', flag: 'cache-dir' },
  sizes: { type: 'string' },
  explain: { type: 'boolean', flag: 'explain' },
  verify: { type: 'boolean', flag: 'verify' },
  report: { type: 'string' },
  maxBytes: { type: 'number', flag: 'max-cache-bytes' },
  maxModules: { type: 'number', flag: 'max-modules' },
  maxModuleBytes: { type: 'number', flag: 'max-module-bytes' },
  remote: { type: 'string', flag: 'remote' },
  remoteProtocol: { type: 'string', flag: 'remote-protocol' },
  remoteWrite: { type: 'boolean', flag: 'remote-write' },
  publicKey: { type: 'list' },
  signingKey: { type: 'secret' },
  token: { type: 'secret' },
} satisfies Record<string, Setting>;

export type SettingName = keyof typeof SETTINGS;

export const variableOf = (name: string): string =>
  VARIABLE_PREFIX + name.replace(/[A-Z]/g, '_$&').toUpperCase();
