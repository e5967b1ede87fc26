// The only code in Juncture that opens a connection. It sends GET requests, which have no body.
import { createRequire } from 'node:module';
import tls from 'node:tls';
import { EnvHttpProxyAgent, fetch } from 'undici';
import { InputError, messageOf } from '../../core/errors.ts';
import { codeOf } from '../files/fault.ts';
import { version } from '../files/package.ts';

const PATIENCE_SECONDS = 60;

/** The network failed. It may work at another try, if `isPassing`. */
export class NoConnection extends InputError {
  readonly isPassing: boolean;

  constructor(message: string, isPassing = true) {
    super(message);
    this.isPassing = isPassing;
  }
}

export interface Answer {
  status: number;
  header(name: string): string | null;
  /** Throws `NoConnection` if it breaks off. */
  body: AsyncIterable<Uint8Array>;
}

const variable = (name: string): string | undefined => process.env[name.toLowerCase()] || process.env[name];

/** A desktop app that is started from its icon has no variables, but Electron knows the system's settings. */
async function systemProxy(url: URL): Promise<string | undefined> {
  if (!process.versions.electron) return undefined;
  const electron: typeof import('electron') = createRequire(import.meta.url)('electron');
  if (!electron.app?.isReady()) return undefined;
  const rules = await electron.session.defaultSession.resolveProxy(url.href);
  const [, kind, host] = /^(PROXY|HTTPS) ([^;\s]+)/.exec(rules) ?? [];
  return host && `${kind === 'HTTPS' ? 'https' : 'http'}://${host}`;
}

async function proxyFor(url: URL): Promise<string> {
  const named = (url.protocol === 'https:' && variable('HTTPS_PROXY')) || variable('HTTP_PROXY');
  const proxy = named || (await systemProxy(url));
  if (!proxy) return '';
  const address = proxy.includes('://') ? proxy : `http://${proxy}`;
  if (!/^https?:$/.test(URL.parse(address)?.protocol ?? ''))
    throw new NoConnection('HTTPS_PROXY or HTTP_PROXY must be an address such as http://proxy.example:8080.', false);
  return address;
}

async function agentFor(url: URL): Promise<EnvHttpProxyAgent> {
  const proxy = await proxyFor(url);
  const timeoutMs = 1000 * (Number(process.env.HF_HUB_DOWNLOAD_TIMEOUT) || PATIENCE_SECONDS);
  // A university's proxy often signs with a certificate that only the system's own list holds.
  const trust = { ca: tls.getCACertificates && [...tls.getCACertificates(), ...tls.getCACertificates('system')] };
  return new EnvHttpProxyAgent({
    httpProxy: proxy,
    httpsProxy: proxy,
    headersTimeout: timeoutMs,
    bodyTimeout: timeoutMs,
    connect: trust,
    requestTls: trust,
    proxyTls: trust,
  });
}

function causeOf(error: unknown): string {
  if (error instanceof Error && error.cause instanceof Error && !/^UND_ERR_\w*TIMEOUT/.test(codeOf(error)))
    return causeOf(error.cause);
  return messageOf(error) || codeOf(error);
}

/** Asks for `url`, and gives the answer to `use`. The connection is closed when that is done. */
export async function get<Result>(
  url: URL,
  { headers, signal }: { headers?: Record<string, string>; signal?: AbortSignal },
  use: (answer: Answer) => Promise<Result>,
): Promise<Result> {
  const dispatcher = await agentFor(url);
  const lost = (what: string, error: unknown): unknown =>
    signal?.aborted ? signal.reason : new NoConnection(`${what} (${causeOf(error)}).`);
  try {
    const response = await fetch(url, {
      dispatcher,
      signal,
      headers: { 'User-Agent': `Juncture/${version()}`, 'Accept-Encoding': 'identity', ...headers },
    }).catch((error: unknown) => {
      throw lost(`${url.host} cannot be reached`, error);
    });
    async function* body(): AsyncGenerator<Uint8Array> {
      try {
        yield* response.body ?? [];
      } catch (error) {
        throw lost(`The connection to ${url.host} broke off`, error);
      }
    }
    return await use({ status: response.status, header: (name) => response.headers.get(name), body: body() });
  } finally {
    await dispatcher.destroy();
  }
}
