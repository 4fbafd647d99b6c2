import { AssetError, type Assets, CONNECTION_REMEDY } from '../assets';
import { SILENCE_MILLISECONDS, Stalled } from '../download';
import { pause } from '../waiting';

/**
 * Rejects when the download of a worker's script has stalled, or when `signal` ends the watch.
 * A worker tells nothing of its download, so a late script is fetched once more: that tells a slow
 * connection, which is waited for, from a dead one.
 */
export async function scriptStall(
  assets: Assets,
  name: string,
  signal: AbortSignal,
): Promise<never> {
  await pause(SILENCE_MILLISECONDS, signal);
  await assets.read(name, { signal }, async () => undefined);
  await pause(SILENCE_MILLISECONDS, signal);
  throw new AssetError(assets.urlOf(name), new Stalled(), CONNECTION_REMEDY);
}
