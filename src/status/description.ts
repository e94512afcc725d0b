import { loginOf } from "../base/login";
import { Description } from "../github/generated/selections";
import type { Pull } from "../pull/pull";
import { trustedTitle, UNTRUSTED_TITLE } from "./title";

export interface PullDescription {
  id: string;
  title: string;
  author: string;
  url: string;
  body?: string;
  /** The viewer is its author. */
  isOwn: boolean;
}

/** What can be had in one small request, however much has been said on the pull request. */
export async function readDescription(pull: Pull): Promise<PullDescription> {
  const data = await pull.read([Description], {});
  const { id, url, body, viewerDidAuthor: isOwn } = data;
  const title = trustedTitle(pull.github.gate, data) ?? UNTRUSTED_TITLE;
  return { id, title, author: loginOf(data), url, body: body || undefined, isOwn };
}
