import { type Block, type Blocks, link, present, type Spans } from "./blocks";

type Linked = { url?: string; id?: string };

/** The ids whose addresses `withLinks` needs and the blocks do not hold. */
export function unlinkedIds(blocks: Blocks): string[] {
  return present(blocks).flatMap((block) => {
    if (block.kind === "nested") return unlinkedIds(block.blocks);
    const lines = block.kind === "table" ? block.rows : "spans" in block ? [block.spans] : [];
    return lines.map(subjectOf).flatMap(({ url, id }) => (url ? [] : (id ?? [])));
  });
}

/** Puts an address under each heading, line and row that names something, unless that address is already there. */
export function withLinks(blocks: Blocks, urls: ReadonlyMap<string, string>): Blocks {
  const urlOf = (spans: Spans): string | undefined => {
    const { url, id = "" } = subjectOf(spans);
    return url ?? urls.get(id);
  };
  return present(blocks).flatMap((block, at, all): Blocks => {
    if (block.kind === "nested") return [{ ...block, blocks: withLinks(block.blocks, urls) }];
    if (block.kind === "table") return [{ ...block, links: block.rows.map(urlOf) }];
    const linked = (next: Block | undefined): boolean => next?.kind === "link";
    return "spans" in block && !linked(all[at + 1]) ? [block, link(urlOf(block.spans))] : [block];
  });
}

function subjectOf(spans: Spans): Linked {
  const named = present(spans).flatMap((span): Linked[] => (typeof span === "object" && "text" in span ? [span] : []));
  return named.find(({ url }) => url) ?? named.find(({ id }) => id) ?? {};
}
