import {
  remoteStoreFactory,
  type RemoteStoreOptions,
  type Store,
} from 'angular-build-cache/internal';
import { proxyNetworkOf } from '../remote/proxy-network';
import { isS3Address, s3Bucket } from '../remote/s3-bucket';
import type { GivenSettings } from './given-settings';

export const keysOf = (
  given: GivenSettings,
): Pick<RemoteStoreOptions, 'signingKey' | 'publicKey'> => ({
  signingKey: given.text('signingKey'),
  publicKey: given.text('publicKey'),
});

/** Without an address there is none. The rest is no mistake then: a job without secrets lacks only that. */
export function remoteStoreOf(given: GivenSettings): Store | undefined {
  const address = given.unlessOff('remote');
  if (address === undefined) return undefined;
  const names = {
    url: given.sourceOf('remote'),
    protocol: given.sourceOf('remoteProtocol'),
    token: given.sourceOf('token'),
  };
  const common = { write: given.isOn('remoteWrite'), ...keysOf(given) };
  const proxies = proxyNetworkOf(given.env);
  if (isS3Address(address)) {
    const { url, network } = s3Bucket(address, names.url, given.env, proxies);
    return remoteStoreFactory({ ...common, url }, names)(network);
  }
  const protocol = given.text('remoteProtocol') as RemoteStoreOptions['protocol'];
  const options = { ...common, url: address, protocol, token: given.text('token') };
  return remoteStoreFactory(options, names)(proxies);
}
