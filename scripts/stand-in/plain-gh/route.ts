import type { Answer } from "../rest";

// biome-ignore lint/suspicious/noExplicitAny: a request's JSON is whatever the client sent.
export type Input = Record<string, any>;

export interface Call {
  url: URL;
  accept: string;
  input: Input;
  /** What the route's groups matched. */
  parts: string[];
}

/** By method and a pattern for the path below the repository: `GET pulls/(\d+)`. */
export type Routes = Record<string, (call: Call) => Answer>;

export const ok = (body: unknown, status = 200): Answer => ({ status, body });

/** One page, with GitHub's `link` header. `wrap` is for lists that come inside an object. */
export function page<T>(url: URL, items: T[], wrap: (shown: T[]) => unknown = (shown) => shown): Answer {
  const number = Number(url.searchParams.get("page") ?? 1);
  const size = Math.min(100, Number(url.searchParams.get("per_page") ?? 30));
  const last = Math.ceil(items.length / size);
  const link = (to: number, relation: string) => {
    const target = new URL(url);
    target.searchParams.set("page", String(to));
    return `<${target}>; rel="${relation}"`;
  };
  return {
    ...ok(wrap(items.slice((number - 1) * size, number * size))),
    headers: number < last ? { link: `${link(number + 1, "next")}, ${link(last, "last")}` } : {},
  };
}

export const counted = (url: URL, key: string, items: unknown[]) =>
  page(url, items, (shown) => ({ total_count: items.length, [key]: shown }));
