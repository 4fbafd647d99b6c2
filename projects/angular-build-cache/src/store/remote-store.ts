import { type RemoteStoreOptions, remoteStoreFactory } from 'angular-build-cache/internal';
import type { BuildCacheFeature } from '../build-cache-feature';
import { storeFeature } from './store-feature';

/**
 * Shares build records through a server. It is asked after memory and the local store, and what it
 * has fills both. A server that fails costs one warning on `events$`, and a dead one 10 s at most.
 */
export function withRemoteStore(options: RemoteStoreOptions): BuildCacheFeature {
  return storeFeature('remote store', remoteStoreFactory(options));
}
