import { version } from "../../package.json";
import { cancelled, messageOf, PrrError } from "../base/errors";
import { nextTurn } from "../base/steps";
import type { System } from "../base/system";
import { failureOfStatus, RetryableError } from "./failure";
import { type Endpoints, endpointsOf, type Token } from "./host";
import { proxyFor } from "./proxy";

const DEFAULT_TIMEOUT_S = 30;
const MAX_REDIRECTS = 5;
const CHUNK_BYTES = 256 * 1024;
const UNKNOWN_ISSUER = /SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)/;
const NEVER_CONNECTED =
  /ConnectionRefused|ECONNREFUSED|FailedToOpenSocket|ENOTFOUND|EAI_AGAIN|ENOENT|DNS|CERT|UNABLE_TO_VERIFY/i;

const PROXY_LOGIN = "The proxy wants a login. Write HTTPS_PROXY as http://USER:PASSWORD@HOST:PORT.";

export interface HttpResponse {
  headers: Headers;
  body: string;
}

/** Takes in a body as it arrives. A chunk is never larger than `CHUNK_BYTES`. */
export type BodyReader<T> = (chunks: AsyncIterable<Uint8Array>) => Promise<T>;

/** One HTTP exchange with a host: the token, the socket, the time-out and `GH_DEBUG`. It never retries. */
export class Transport {
  readonly endpoints: Endpoints;
  /** The host's clock minus ours, to the second. */
  clockOffsetMs = 0;
  /** A classic token's scopes, once the host has answered. Other tokens have none to show. */
  scopes?: string;
  private readonly timeoutMs: number;
  private authorities?: string[];

  constructor(
    private readonly system: System,
    readonly host: string,
    readonly token: Token,
    private readonly socket: string | undefined,
  ) {
    this.endpoints = endpointsOf(host);
    const seconds = Number(system.env.GH_PRR_TIMEOUT || DEFAULT_TIMEOUT_S);
    if (!(seconds > 0))
      throw new PrrError("usage", "GH_PRR_TIMEOUT is not a number of seconds.", "Correct or unset it.");
    this.timeoutMs = Math.min(seconds * 1000, 2 ** 31 - 1);
  }

  /** GET, or POST when there is a body. Throws a `RetryableError` or a `PrrError` for anything but a whole 2xx answer. */
  send(url: string, body?: string): Promise<HttpResponse> {
    return this.follow(url, body);
  }

  /** A GET whose answer may be of any size. The time-out limits each silence, not the whole download. */
  async download<T>(url: string, read: BodyReader<T>): Promise<T> {
    let result: T | undefined;
    await this.follow(url, undefined, async (chunks) => {
      result = await read(chunks);
    });
    return result as T;
  }

  private async follow(url: string, body: string | undefined, read?: BodyReader<void>): Promise<HttpResponse> {
    let target = new URL(url);
    for (let hop = 0; ; hop++) {
      const { status, ...reply } = await this.exchange(target, body, read);
      if (status < 300) return reply;
      const location = reply.headers.get("location");
      if (status >= 400 || !location || body !== undefined || hop === MAX_REDIRECTS) {
        const failure = failureOfStatus(status, reply.headers, reply.body, this.system.now());
        throw failure instanceof PrrError ? failure.with({}, this.hintFor(status, target, failure.hint)) : failure;
      }
      target = new URL(location, target);
      // fetch would also open file: and s3: addresses.
      if (!/^https?:$/.test(target.protocol))
        throw new PrrError("github_error", "GitHub redirected to something other than HTTP.");
    }
  }

  private async exchange(
    url: URL,
    body: string | undefined,
    read?: BodyReader<void>,
  ): Promise<HttpResponse & { status: number }> {
    const { system } = this;
    const timeout = new AbortController();
    const timer = setTimeout(() => timeout.abort(), this.timeoutMs);
    const started = system.now();
    try {
      const response = await this.request(url, body, AbortSignal.any([system.signal, timeout.signal]));
      const text = await (read && response.ok ? read(chunksOf(response, system.signal, timer)) : response.text());
      // The size alone: an answer may hold words that the trust setting hides.
      const size = typeof text === "string" ? `${text.length} characters` : "streamed";
      this.debug(`< ${response.status}, ${size}, ${system.now() - started} ms`);
      return { status: response.status, headers: response.headers, body: text ?? "" };
    } catch (error) {
      if (system.signal.aborted) throw cancelled();
      if (error instanceof PrrError) throw error;
      if (await this.loadAuthoritiesFor(error)) return this.exchange(url, body, read);
      const failure = timeout.signal.aborted ? this.timedOut(url) : this.unreachable(url, error);
      this.debug(`< ${failure.message}`);
      throw failure;
    } finally {
      clearTimeout(timer);
      // Hangs up on a download that its reader left unfinished.
      if (read) timeout.abort();
    }
  }

  /** Like gh, trust the system's authorities, as an Enterprise host needs. They are slow to load, so only after a refusal. */
  private async loadAuthoritiesFor(error: unknown): Promise<boolean> {
    if (this.authorities || !UNKNOWN_ISSUER.test(codeOf(error))) return false;
    const { getCACertificates } = await import("node:tls");
    this.authorities = [...getCACertificates("default"), ...getCACertificates("system")];
    return true;
  }

  private async request(url: URL, body: string | undefined, signal: AbortSignal): Promise<Response> {
    const ownHost = url.origin === new URL(this.endpoints.rest).origin;
    const headers: Record<string, string> = { "user-agent": `gh-prr/${version}` };
    // Job logs live on another host, which must never see the token.
    if (ownHost)
      Object.assign(headers, { authorization: `token ${this.token.value}`, accept: "application/vnd.github+json" });
    if (body !== undefined) headers["content-type"] = "application/json";
    const method = body === undefined ? "GET" : "POST";
    // A signed address is itself a credential.
    this.debug(`> ${method} ${ownHost ? url.href : url.origin + url.pathname}`, body);
    const proxy = this.proxyFor(url);
    // Like gh, speak plain HTTP over a socket, whatever the scheme.
    const response = await fetch(this.socket ? url.href.replace(/^https:/, "http:") : url.href, {
      method,
      headers,
      body,
      unix: this.socket,
      proxy: proxy ? { url: proxy, respectNoProxy: false } : false,
      tls: this.authorities && { ca: this.authorities },
      redirect: "manual",
      signal,
    });
    const date = Date.parse(response.headers.get("date") ?? "");
    if (ownHost && date) this.clockOffsetMs = date - this.system.now();
    if (ownHost) this.scopes = response.headers.get("x-oauth-scopes") ?? undefined;
    return response;
  }

  private proxyFor(url: URL): URL | undefined {
    return this.socket ? undefined : proxyFor(url, this.system.env);
  }

  /** `known` is the hint for what GitHub said, if its words are known. */
  private hintFor(status: number, url: URL, known: string | undefined): string | undefined {
    if (status === 401) return this.loginHint();
    if (status === 407) return PROXY_LOGIN;
    if (status !== 403 || known) return known;
    const proxy = this.proxyFor(url);
    const what = url.href === this.endpoints.graphql ? "GraphQL, which every command needs" : "this address";
    return `${url.host}${proxy ? `, or the proxy ${proxy.host},` : ""} refuses ${what}. Ask whoever runs the host, its firewall or your sandbox to allow ${url.origin}${url.pathname}`;
  }

  private timedOut(url: URL): RetryableError {
    const message = `${url.host} did not answer within ${this.timeoutMs / 1000} s.`;
    return new RetryableError(
      "heavy",
      new PrrError("timeout", message, "Try again, or raise GH_PRR_TIMEOUT (seconds)."),
    );
  }

  private unreachable(url: URL, error: unknown): RetryableError | PrrError {
    const unsent = NEVER_CONNECTED.test(codeOf(error));
    const cause = messageOf(error).replace(/ For more information.*/s, "");
    if (UNKNOWN_ISSUER.test(codeOf(error))) {
      const message = `The certificate of ${url.host} is from an authority that this machine does not know: ${cause}`;
      const hint = "Add that authority to the system's, or set SSL_CERT_FILE to its certificate, in PEM.";
      return new PrrError("network_error", message, hint);
    }
    const proxy = this.proxyFor(url);
    const way = proxy ? `the proxy ${proxy.host}` : "the network, GH_HOST and any proxy";
    const hint = this.socket
      ? `Check the socket ${this.socket} (gh's http_unix_socket).`
      : `Check ${way}. A sandbox has to allow ${url.host}.`;
    return new RetryableError(
      unsent ? "unsent" : "lost",
      new PrrError("network_error", `No answer from ${url.host}: ${cause}`, hint),
    );
  }

  private loginHint(): string {
    const { source } = this.token;
    return /^[A-Z_]+$/.test(source)
      ? `Set ${source} to a valid token, or unset it.`
      : `Run \`gh auth login --hostname ${this.host}\`.`;
  }

  private debug(line: string, body?: string): void {
    const level = this.system.env.GH_DEBUG;
    if (!level || /^(0|false|no)$/i.test(level)) return;
    const text = body && level.includes("api") ? `${line}\n${body}` : line;
    this.system.writeErr(`${text.replaceAll(this.token.value, "[token]").replace(/[^\P{Cc}\n]/gu, "?")}\n`);
  }
}

/** Each chunk restarts the `silence` timer. */
async function* chunksOf(response: Response, signal: AbortSignal, silence: Timer): AsyncGenerator<Uint8Array> {
  for await (const received of response.body ?? []) {
    for (let from = 0; from < received.length; from += CHUNK_BYTES) {
      yield received.subarray(from, from + CHUNK_BYTES);
      silence.refresh();
      // While data is always ready, only this gives the Ctrl-C handler a turn.
      await nextTurn();
      signal.throwIfAborted();
    }
  }
}

function codeOf(error: unknown): string {
  return String((error as { code?: unknown }).code);
}
