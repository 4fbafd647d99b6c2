import type { RequestListener } from 'node:http';
import type { Timing } from '../../internal/src/remote/request-budget';
import { RemoteStore, type RemoteStoreSettings } from '../../internal/src/remote/remote-store';

/** Hardly any pause between attempts, and limits that a test does not reach unless it lowers them. */
const QUICK: Timing = {
  silence: 60_000,
  repeatedSilence: 30_000,
  lost: 120_000,
  total: 120_000,
  pause: 1,
  tick: 10,
};

/** A writable store that spends no time on waiting. */
export const quickStoreAt = (
  url: string,
  {
    timing,
    ...more
  }: Partial<Omit<RemoteStoreSettings, 'timing'>> & { timing?: Partial<Timing> } = {},
) =>
  new RemoteStore({
    base: new URL(url),
    protocol: 'http',
    writable: true,
    timing: { ...QUICK, ...timing },
    ...more,
  });

export const answering =
  (status: number, body = '', headers = {}): RequestListener =>
  (_, response) =>
    response.writeHead(status, headers).end(body);
