import type { Reporter, System } from "../base/system";
import type { Conduct } from "../config/settings";
import type { TrustGate } from "../trust/gate";
import { readSignatures } from "../trust/signature";
import { type GraphqlError, missingField, refusalOf, retryableOf } from "./failure";
import { type GraphqlResponse, parseJson, postGraphql } from "./graphql";
import { readToEnd } from "./paging";
import { RetryBudget } from "./retry";
import {
  aliasOf,
  batch,
  hasOptionalField,
  partOf,
  type Query,
  type RootField,
  requestOf,
  rootField,
  withoutFields,
} from "./selection";
import type { BodyReader, Transport } from "./transport";

const PAGE_SIZES = [100, 50, 25, 10, 5, 1];

export interface ReadOptions {
  /** Errors that leave the rest of the answer usable. */
  tolerate?(error: GraphqlError): boolean;
}

/** Reads from one host. What it returns is whole, and has passed the trust gate. */
export class GitHub {
  private shrunk = 0;
  /** The optional fields that this host has turned out to lack. */
  private readonly lacking = new Set<string>();

  constructor(
    readonly system: System,
    readonly reporter: Reporter,
    readonly transport: Transport,
    readonly gate: TrustGate,
    private readonly readConduct: () => Conduct,
  ) {}

  get conduct(): Conduct {
    return this.readConduct();
  }

  async read<R, V>(query: Query<R, V>, variables: V, options: ReadOptions = {}): Promise<R> {
    return this.readFrom(query, variables, options, async (fetch) => fetch(partOf(query, variables)));
  }

  /** One query for each set of variables, with all their first pages in one request. */
  async readEach<R, V>(query: Query<R, V>, each: readonly V[], options: ReadOptions = {}): Promise<R[]> {
    if (each.length <= 1) return Promise.all(each.map((variables) => this.read(query, variables, options)));
    const all = await this.fetch(query.name, batch(each.map((variables) => partOf(query, variables))), options);
    const results: R[] = [];
    for (const [index, variables] of each.entries()) {
      results.push(
        await this.readFrom(query, variables, options, async () => ({ [rootField(query)]: all[aliasOf(index)] })),
      );
    }
    return results;
  }

  /** As `read`, for a caller that gets the first pages in its own way. It may still change `variables`. */
  async readFrom<R, V>(
    query: Query<R, V>,
    variables: V,
    options: ReadOptions,
    firstPages: (fetch: (part: RootField) => Promise<Record<string, unknown>>) => Promise<unknown>,
  ): Promise<R> {
    const fetch = (part: RootField): Promise<Record<string, unknown>> => this.fetch(query.name, part, options);
    const data = await firstPages(fetch);
    await readToEnd({ fetch, pageSize: () => this.pageSize }, data, query.connections ?? [], partOf(query, variables));
    if (query.words) this.screen(data);
    return data as R;
  }

  /** Empties untrusted posts, and takes the signature off the viewer's. */
  screen(data: unknown): void {
    readSignatures(this.gate.screen(data), () => this.conduct.signature !== undefined);
  }

  /** A REST resource, for what GraphQL lacks. */
  async rest<T>(path: string): Promise<{ data: T; hasNextPage: boolean }> {
    return this.retryBudget().retry(async () => {
      const { body, headers } = await this.transport.send(this.transport.endpoints.rest + path);
      return { data: parseJson(body) as T, hasNextPage: /rel="next"/.test(headers.get("link") ?? "") };
    });
  }

  /** A REST resource of any size. After a broken download, `read` is called again from the first byte. */
  download<T>(path: string, read: BodyReader<T>): Promise<T> {
    return this.retryBudget().retry(() => this.transport.download(this.transport.endpoints.rest + path, read));
  }

  retryBudget(): RetryBudget {
    return new RetryBudget(this.system, this.reporter);
  }

  /** Once GitHub has found a page too heavy, all later ones are smaller too. */
  private get pageSize(): number {
    return PAGE_SIZES[this.shrunk] ?? 1;
  }

  private fetch(name: string, part: RootField, options: ReadOptions): Promise<Record<string, unknown>> {
    let tried = this.shrunk;
    const attempt = async (): Promise<Record<string, unknown>> => {
      tried = this.shrunk;
      const known = new Set(this.lacking);
      const sized = { ...part, values: { ...part.values, size: this.pageSize } };
      const answer = await postGraphql(this.transport, requestOf("query", name, withoutFields(sized, known)));
      const optional = answer.errors
        .flatMap((error) => missingField(error) ?? [])
        .filter((field) => !known.has(field) && hasOptionalField(part, field));
      for (const field of optional) this.lacking.add(field);
      return optional.length > 0 ? attempt() : this.accept(answer, options);
    };
    return this.retryBudget().retry(attempt, () => {
      this.shrunk = Math.max(this.shrunk, tried + 1);
    });
  }

  private accept({ data, errors, headers }: GraphqlResponse, { tolerate }: ReadOptions): Record<string, unknown> {
    for (const error of errors) {
      const failure = retryableOf(error, headers, this.system.now());
      if (failure) throw failure;
    }
    const fatal = errors.filter((error) => !this.gate.tolerates(error) && !tolerate?.(error));
    if (fatal.length > 0) throw refusalOf(fatal, headers);
    return data;
  }
}
