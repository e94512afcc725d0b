import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { GraphQLError, type GraphQLFieldResolver, type OperationDefinitionNode } from "graphql";
import { lacksScope, tooHeavy, unprocessable } from "./errors";
import { asGitHubError, type Edition, prepare, run, schemaFor } from "./graphql";
import { measure } from "./limits";
import { World } from "./model";
import { mutationRoot } from "./mutations";
import { queryRoot } from "./objects";
import { type Answer, LOG_HOST, rest } from "./rest";

export const TOKEN = "stand-in-token";
// The most that is known to pass; 19 have been refused.
const MAX_MUTATIONS = 10;

/** `-after` faults strike once the request has been carried out. `partial` carries out about half of it. */
export type FaultKind =
  | "502"
  | "502-after"
  | "503"
  | "cut-before"
  | "cut-after"
  | "half-body"
  | "hang"
  | "hang-after"
  | "html"
  | "secondary"
  | "primary"
  | "partial"
  | "heavy";

export interface Request {
  /** Counts from 0. */
  index: number;
  kind: "query" | "mutation" | "rest";
  url: URL;
  method: string;
  accept: string;
  /** The body, as it came. */
  text: string;
  authorization?: string;
  query: string;
  variables: Record<string, unknown>;
  time: number;
  /** One more than the highest among the requests that had been answered when this one came. */
  trip: number;
  answered?: boolean;
  /** When its answer was sent, by `Date.now()`. */
  sentAt?: number;
  cost?: number;
  largestPage?: number;
}

interface Fault {
  kind: FaultKind;
  when: (request: Request) => boolean;
  times: number;
}

/** A GitHub that runs requests against the published schema, over real HTTP. */
export class StandIn {
  readonly world = new World();
  requests: Request[] = [];
  edition: Edition = "github.com";
  latencyMs = 0;
  /** Runs before each request is carried out, for things that happen in the meantime. */
  beforeRequest?: (request: Request) => void;
  /** Serves what other clients ask for, beyond what the product does. */
  more?: { rest(request: Request): Answer; resolveField: GraphQLFieldResolver<never, unknown> };
  private faults: Fault[] = [];
  private readonly creations: number[] = [];
  private readonly servers: Server[] = [];

  /** Listens on a Unix socket, or without one on a free loopback port, which it returns. */
  async listen(socket?: string) {
    await schemaFor(this.edition);
    const server = createServer((request, response) => {
      this.handle(request, response).catch((error) =>
        error instanceof GraphQLError
          ? response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify({ errors: [error] }))
          : response.writeHead(400).end(JSON.stringify({ message: `Stand-in: ${error.stack}` })),
      );
    });
    this.servers.push(server);
    await new Promise<void>((resolve) =>
      socket ? server.listen(socket, resolve) : server.listen(0, "127.0.0.1", resolve),
    );
    return (server.address() as AddressInfo).port;
  }

  close() {
    for (const server of this.servers) server.close().closeAllConnections();
  }

  fail(kind: FaultKind, when: Fault["when"] = () => true, times = 1) {
    this.faults.push({ kind, when, times });
  }

  /** Forgets the requests and the faults so far. */
  reset() {
    this.requests = [];
    this.faults = [];
  }

  /** How many times the client waited for an answer before it asked more. Meaningful only with `latencyMs`. */
  get roundTrips() {
    return Math.max(0, ...this.requests.map(({ trip }) => trip));
  }

  get mutations() {
    return this.requests.filter((request) => request.kind === "mutation");
  }

  private async handle(incoming: IncomingMessage, response: ServerResponse) {
    const request = await this.record(incoming);
    const fault = this.faults.find((each) => each.times > 0 && each.when(request));
    if (fault) fault.times--;
    const kind = fault?.kind;
    this.beforeRequest?.(request);
    if (this.latencyMs > 0) await Bun.sleep(this.latencyMs);
    request.answered = true;
    if (kind === "hang") return;
    if (kind === "cut-before") return void incoming.socket.destroy();
    const { status, body, headers } =
      this.refusal(request, kind) ?? (request.kind === "rest" ? this.rest(request) : await this.graphql(request, kind));
    if (kind === "hang-after") return;
    if (kind === "cut-after") return void incoming.socket.destroy();
    if (kind === "502-after") return void response.writeHead(502).end("Bad Gateway");
    const text = bytesOf(body);
    const type = typeof body === "string" ? "text/html" : "application/json";
    response.writeHead(status, {
      "content-type": `${type}; charset=utf-8`,
      "content-length": text.length,
      date: new Date(this.world.now()).toUTCString(),
      ...headers,
    });
    if (kind === "half-body" || (kind === "partial" && request.kind === "rest"))
      response.write(text.subarray(0, text.length / 2), () => incoming.socket.destroy());
    else response.end(text);
    request.sentAt = Date.now();
  }

  private async record(incoming: IncomingMessage) {
    const text = Buffer.concat(await Array.fromAsync(incoming)).toString();
    const url = new URL(incoming.url ?? "", `http://${incoming.headers.host}`);
    const { query = "", variables = {} } = url.pathname.endsWith("/graphql") ? JSON.parse(text) : {};
    const kind = !query ? "rest" : query.trimStart().startsWith("mutation") ? "mutation" : "query";
    const request: Request = {
      index: this.requests.length,
      kind,
      url,
      method: incoming.method ?? "GET",
      accept: incoming.headers.accept ?? "",
      text,
      authorization: incoming.headers.authorization,
      query,
      variables,
      time: this.world.now(),
      trip: 1 + this.requests.reduce((most, { trip, answered }) => Math.max(most, answered ? trip : 0), 0),
    };
    this.requests.push(request);
    return request;
  }

  private refusal({ authorization, url }: Request, fault?: FaultKind): Answer | undefined {
    if (url.hostname !== LOG_HOST && !authorization?.endsWith(` ${TOKEN}`))
      return { status: 401, body: { message: "Bad credentials" } };
    if (fault === "502" || fault === "503") return { status: Number(fault), body: "<h1>Unavailable</h1>" };
    if (fault === "html") return { status: 200, body: "<h1>Sign in to the network</h1>" };
    if (fault === "secondary")
      return {
        status: 403,
        headers: { "retry-after": "1" },
        body: { message: "You have exceeded a secondary rate limit." },
      };
    if (fault === "heavy") return { status: 200, body: { data: null, errors: [asGitHubError(tooHeavy())] } };
    if (fault !== "primary") return undefined;
    const errors = [{ type: "RATE_LIMIT", code: "graphql_rate_limit", message: "API rate limit already exceeded." }];
    return {
      status: 200,
      headers: { "x-ratelimit-remaining": "0", "x-ratelimit-reset": "1900000000" },
      body: { errors },
    };
  }

  private rest(request: Request) {
    return this.more?.rest(request) ?? rest(this.world, request.url);
  }

  private async graphql(request: Request, fault?: FaultKind): Promise<Answer> {
    const schema = await schemaFor(this.edition);
    const { document, errors } = prepare(schema, this.edition, request.query);
    const operation = document.definitions[0] as OperationDefinitionNode;
    // The path of a validation error starts with the operation, not with an alias.
    const path = [`${operation.operation} ${operation.name?.value ?? ""}`.trim(), "field"];
    if (errors.length > 0)
      return { status: 200, body: { errors: errors.map((each) => ({ ...asGitHubError(each), path })) } };
    if (this.world.denied.has("read:org") && request.query.includes("combinedSlug"))
      return { status: 200, body: { errors: [lacksScope("combinedSlug", "read:org")] } };
    if (request.kind === "mutation" && operation.selectionSet.selections.length > MAX_MUTATIONS)
      return { status: 200, body: { data: null, errors: [asGitHubError(tooHeavy())] } };
    try {
      Object.assign(request, measure(schema, document, request.variables));
    } catch (error) {
      return { status: 200, body: { errors: [asGitHubError(error as Error)] } };
    }
    const root =
      request.kind === "mutation" ? mutationRoot(this.world, () => this.countCreation()) : queryRoot(this.world);
    const body = await run(
      schema,
      document,
      request.variables,
      fault === "partial" ? exhausting(root) : root,
      this.more?.resolveField,
    );
    return {
      status: 200,
      body,
      headers: this.world.denied.has("saml")
        ? { "x-github-sso": "required; url=http://github.localhost/orgs/acme/sso" }
        : {},
    };
  }

  /** The strictest reading of GitHub's limits: every comment counts, however it was batched. */
  private countCreation() {
    const now = this.world.now();
    const within = (window: number) => this.creations.filter((time) => now - time < window).length;
    if (within(60_000) >= 80 || within(3_600_000) >= 500) throw unprocessable("was submitted too quickly");
    this.creations.push(now);
  }
}

function bytesOf(body: unknown) {
  return Buffer.isBuffer(body) ? body : Buffer.from(typeof body === "string" ? body : JSON.stringify(body));
}

/** Resources run out during the second root field, or the only one: it has run, but gives no answer. Later ones do not run. */
function exhausting(root: Record<string, (...all: never[]) => unknown>) {
  let calls = 0;
  const wrap =
    (resolve: (...all: never[]) => unknown) =>
    (args: never, context: never, info: { operation: { selectionSet: { selections: unknown[] } } }) => {
      const last = Math.min(2, info.operation.selectionSet.selections.length);
      const result = ++calls <= last ? resolve(args, context, info as never) : undefined;
      return calls < last ? result : tooHeavy();
    };
  return Object.fromEntries(Object.entries(root).map(([name, resolve]) => [name, wrap(resolve)]));
}
