import type { Network } from 'angular-build-cache/internal';
import { setMaxListeners } from 'node:events';
import type {
  buildConnector,
  Dispatcher,
  EnvHttpProxyAgent,
  RequestInit as ProxyRequestInit,
} from 'undici';

type Undici = typeof import('undici');

/** The way through the proxies that the environment names, or `undefined` if it names none. */
export function proxyNetworkOf(env: NodeJS.ProcessEnv): Network | undefined {
  const namesProxy = variableOf(env, 'HTTP_PROXY') ?? variableOf(env, 'HTTPS_PROXY');
  return namesProxy && new ProxyNetwork(env);
}

class ProxyNetwork implements Network {
  // Private at run time too, as the environment holds secrets that logging a store must not show.
  readonly #env: NodeJS.ProcessEnv;
  private open: { agent: EnvHttpProxyAgent; connecting: AbortController } | undefined;

  constructor(env: NodeJS.ProcessEnv) {
    this.#env = env;
  }

  async fetch(url: URL, init: RequestInit): Promise<Response> {
    // Not before the first request: it takes a tenth of a second to load.
    const undici = await import('undici');
    const { agent } = (this.open ??= this.connect(undici));
    // Its own fetch, since that of Node need not fit an agent of another version.
    const response = await undici.fetch(url, { ...(init as ProxyRequestInit), dispatcher: agent });
    return response as unknown as Response;
  }

  disconnect(): void {
    this.open?.agent.destroy().catch(() => undefined);
    this.open?.connecting.abort();
    this.open = undefined;
  }

  private connect(undici: Undici): NonNullable<ProxyNetwork['open']> {
    const connecting = new AbortController();
    // An agent that is destroyed leaves the sockets that are still connecting.
    const socket = { signal: connecting.signal } as buildConnector.BuildOptions;
    setMaxListeners(0, connecting.signal);
    const options: EnvHttpProxyAgent.Options = {
      httpProxy: addressOf(this.#env, 'HTTP_PROXY'),
      httpsProxy: addressOf(this.#env, 'HTTPS_PROXY'),
      noProxy: variableOf(this.#env, 'NO_PROXY')?.value ?? '',
      // Many proxies open tunnels to port 443 alone, so plain HTTP is forwarded instead.
      proxyTunnel: false,
      connect: socket,
      proxyTls: socket,
      requestTls: socket,
      clientFactory: (proxy, options) => reportingDrops(new undici.Pool(proxy, options)),
    };
    return { agent: new undici.EnvHttpProxyAgent(options), connecting };
  }
}

/** undici asks again for a tunnel that the proxy drops, without pause or end. A reset it reports. */
function reportingDrops(proxy: Dispatcher): Dispatcher {
  const connect = proxy.connect.bind(proxy);
  return Object.assign(proxy, {
    connect: (options: Dispatcher.ConnectOptions) =>
      connect(options).catch((error: NodeJS.ErrnoException) => {
        if (error.code !== 'UND_ERR_SOCKET') throw error;
        throw Object.assign(new Error('the proxy closed the connection'), { code: 'ECONNRESET' });
      }),
  });
}

/** As with curl, the name in lower case wins. */
function variableOf(
  env: NodeJS.ProcessEnv,
  upperCase: string,
): { name: string; value: string } | undefined {
  return [upperCase.toLowerCase(), upperCase]
    .map((name) => ({ name, value: env[name]?.trim() ?? '' }))
    .find(({ value }) => value !== '');
}

function addressOf(env: NodeJS.ProcessEnv, upperCase: string): string {
  const variable = variableOf(env, upperCase);
  if (!variable) return '';
  const address = variable.value.includes('://') ? variable.value : `http://${variable.value}`;
  if (URL.canParse(address) && /^https?:\/\//i.test(address)) return address;
  // Not quoted, as it can hold a password.
  throw new Error(`${variable.name} is not the address of a proxy, such as http://proxy:3128`);
}
