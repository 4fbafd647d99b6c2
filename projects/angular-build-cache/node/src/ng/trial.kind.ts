import type { Files, Kind } from 'angular-build-cache/internal';
import * as v from 'valibot';
import { installedVersions } from '../compiler/peers';
import { NodeDisk } from '../files/node-disk';
import type { DiskStore } from '../store/disk-store';
import { LocalRecords } from '../store/local-records';
import type { PrivatePackage } from './internals/private-package';
import { say } from './say';

type Tool = Pick<PrivatePackage, 'name' | 'version' | 'isKnown'>;
type Finding = 'equal' | 'different';

interface Tried {
  readonly tool: Tool;
  /** What it builds. */
  readonly product: string;
}

/** How the cache's first compilation compared with that of a version which this release does not know. */
export const trialKind: Kind<Tried, Finding, { files: Files }> = {
  name: 'trial',
  version: 1,
  retention: { total: 16, alike: 1 },
  schema: () => v.picklist(['equal', 'different']),
  place: ({ tool }) => ({ subject: tool.name, directory: '/' }),
  key: ({ tool, product }) => {
    const { angular, typescript } = installedVersions();
    return { version: tool.version, product, angular, typescript };
  },
};

/** Decides, for a new minor version of a tool, whether its builds may be cached. */
export class Trial {
  /** Why they may not, in words that follow "not cached". */
  readonly refusal: string;
  private readonly local: LocalRecords;
  private readonly context = { files: new NodeDisk() };

  constructor(
    private readonly tried: Tried,
    store: DiskStore,
  ) {
    const { name, version } = tried.tool;
    this.refusal = `this release does not know ${name} ${version}, which compiles differently`;
    this.local = new LocalRecords(store, store.keyring);
  }

  /** It is `undefined` as long as a build has to be verified. */
  async finding(): Promise<Finding | undefined> {
    if (this.tried.tool.isKnown) return 'equal';
    return this.local.find(trialKind, this.tried, this.context).catch(() => undefined);
  }

  /** If it cannot be stored, the next build is verified again. */
  async conclude(value: Finding): Promise<void> {
    const { name, version } = this.tried.tool;
    if (value === 'equal')
      say(`verified: ${name} ${version} is new, and compiles as the cache does`);
    await this.local.store(trialKind, this.tried, this.context, { value }).catch(() => undefined);
  }
}
