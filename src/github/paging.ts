import { PrrError } from "../base/errors";
import { aliasOf, batch, type Connection, type RootField } from "./selection";

// Keeps a request that continues many threads' replies within one rate-limit point.
const MAX_CONNECTIONS_A_REQUEST = 50;

interface PagedNode {
  id?: string;
}

interface ConnectionPage {
  totalCount?: number;
  pageInfo: {
    hasNextPage?: boolean;
    endCursor?: string | null;
    hasPreviousPage?: boolean;
    startCursor?: string | null;
  };
  nodes?: (PagedNode | null)[] | null;
}

type Direction = "forward" | "backward";

export interface Pager {
  pageSize(): number;
  fetch(part: RootField): Promise<Record<string, unknown>>;
}

/** One connection being read. Its first page is filled up in place. */
class Walk {
  private readonly front: (PagedNode | null)[] = [];
  private back: PagedNode[] = [];
  private readonly byId = new Map<string, PagedNode>();
  private readonly inFront = new Set<string>();
  private total = 0;
  private after?: string | null;
  private before?: string | null;
  private endsMet = false;
  private reachedEnd = false;
  private backwardOver = false;

  constructor(
    readonly connection: Connection,
    private readonly first: ConnectionPage,
    /** The variables of `connection.forward`. */
    readonly scope: Omit<RootField, "text">,
    readonly pathInAnswer: string[],
  ) {}

  get done(): boolean {
    // The count alone proves nothing: one entry may have come while another went.
    return this.reachedEnd || (this.endsMet && this.byId.size >= this.total);
  }

  /** Cursors cannot jump ahead, so the only way to fewer round trips is to start from the other end too. */
  wantsBackward(pageSize: number): boolean {
    const enoughLeft = this.total - this.byId.size >= pageSize + (this.back.length > 0 ? 0 : 1);
    return this.connection.backward !== undefined && !this.endsMet && !this.backwardOver && enoughLeft;
  }

  next(direction: Direction): RootField {
    return {
      text: this.connection[direction] ?? "",
      types: { ...this.scope.types, cursor: "String" },
      values: { ...this.scope.values, cursor: direction === "forward" ? this.after : this.before },
    };
  }

  /** Takes in a page and returns the entries that were not seen before. */
  absorb(page: ConnectionPage, direction: Direction): PagedNode[] {
    const { pageInfo } = page;
    const entries = page.nodes ?? [];
    const fresh = entries.filter((entry) => entry !== null).filter(({ id }) => id === undefined || !this.byId.has(id));
    for (const entry of fresh) if (entry.id !== undefined) this.byId.set(entry.id, entry);
    this.total = Math.max(this.total, page.totalCount ?? 0);
    this.endsMet ||= fresh.length < entries.filter(Boolean).length;
    if (direction === "backward") {
      this.back = [...fresh, ...this.back];
      this.before = pageInfo.startCursor;
      this.backwardOver = !pageInfo.hasPreviousPage;
      return fresh;
    }
    if (pageInfo.hasNextPage && (!pageInfo.endCursor || pageInfo.endCursor === this.after))
      throw missingPage(this.connection);
    for (const entry of entries) this.append(entry);
    this.after = pageInfo.endCursor;
    this.reachedEnd = !pageInfo.hasNextPage;
    return fresh;
  }

  finish(): void {
    for (const entry of this.back) this.append(entry);
    this.first.nodes = this.front;
  }

  private append(entry: PagedNode | null): void {
    const id = entry?.id;
    if (id !== undefined && this.inFront.has(id)) return;
    if (id !== undefined) this.inFront.add(id);
    this.front.push(id === undefined ? entry : (this.byId.get(id) ?? entry));
  }
}

/**
 * Reads every paged connection in `data` to its end, nested ones too. All unfinished connections advance in the
 * same request, while a second one brings pages from their far ends.
 */
export async function readToEnd(
  pager: Pager,
  data: unknown,
  connections: readonly Connection[],
  scope: Omit<RootField, "text">,
): Promise<void> {
  const walks: Walk[] = [];

  const descend = (connection: Connection, entries: readonly (PagedNode | null)[]): void => {
    for (const inner of connection.inner ?? []) {
      for (const entry of entries) if (entry) begin(inner, entry, entry.id);
    }
  };
  const begin = (connection: Connection, holder: unknown, anchor?: string): void => {
    const page = pageAt(holder, connection.path);
    if (page?.pageInfo.hasNextPage) {
      const variables = { types: { ...scope.types, anchor: "ID!" }, values: { ...scope.values, anchor } };
      const walk = new Walk(
        connection,
        page,
        variables,
        anchor === undefined ? connection.path.slice(1) : connection.path,
      );
      walks.push(walk);
      descend(connection, walk.absorb(page, "forward"));
    } else if (page) descend(connection, page.nodes ?? []);
  };
  const advance = async (due: Walk[], direction: Direction): Promise<() => void> => {
    const answer = due.length > 0 ? await pager.fetch(batch(due.map((walk) => walk.next(direction)))) : {};
    return () => {
      for (const [index, walk] of due.entries()) {
        const page = pageAt(answer[aliasOf(index)], walk.pathInAnswer);
        if (!page) throw missingPage(walk.connection);
        descend(walk.connection, walk.absorb(page, direction));
      }
    };
  };

  for (const connection of connections) begin(connection, data);
  for (;;) {
    const due = walks.filter((walk) => !walk.done).slice(0, MAX_CONNECTIONS_A_REQUEST);
    if (due.length === 0) break;
    const fromBehind = due.filter((walk) => walk.wantsBackward(pager.pageSize()));
    for (const absorb of await Promise.all([advance(due, "forward"), advance(fromBehind, "backward")])) absorb();
  }
  for (const walk of walks) walk.finish();
}

function pageAt(holder: unknown, path: readonly string[]): ConnectionPage | undefined {
  let value = holder;
  for (const key of path) {
    value = (value as Record<string, unknown> | null | undefined)?.[key];
    if (Array.isArray(value)) value = value[0];
  }
  return (value ?? undefined) as ConnectionPage | undefined;
}

function missingPage({ path }: Connection): PrrError {
  return new PrrError("server_error", `GitHub did not give the next page of ${path.at(-1)}.`, "Run it again.");
}
