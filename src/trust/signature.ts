// An agent often works under its owner's login. A signature tells their posts apart.

import { closeOpenFence } from "../markdown/fences";
import type { Words } from "./policy";

// A stored format. `fence` says that the line above the signature closes a fence that the text left open.
const SIGNED = /\r?\n\r?\n[^\r\n]*\r?\n<!-- prr:signed( fence)? -->\s*$/;

/** By node, the text as it stands on GitHub, of those that were signed. */
const asPosted = new WeakMap<object, string>();
const ofOwner = new WeakSet<object>();

export function signed(text: string, signature: string): string {
  const bare = withoutSignature(text);
  if (bare.trim() === "") return text;
  const closed = closeOpenFence(bare);
  return `${closed}\n\n${signature}\n<!-- prr:signed${closed === bare ? "" : " fence"} -->`;
}

function withoutSignature(text: string): string {
  const found = text.includes("<!-- prr:signed") ? SIGNED.exec(text) : null;
  if (!found) return text;
  const rest = text.slice(0, found.index);
  return found[1] ? rest.slice(0, Math.max(0, rest.lastIndexOf("\n"))) : rest;
}

/** Takes the signature off the viewer's posts before any command sees them, so that every rerun compares texts without it. */
export function readSignatures(nodes: readonly Words[], isSigning: () => boolean): void {
  for (const node of nodes.filter(({ viewerDidAuthor }) => viewerDidAuthor)) {
    const bare = withoutSignature(node.body);
    if (bare !== node.body) asPosted.set(node, node.body);
    else if (node.body !== "" && isSigning()) ofOwner.add(node);
    node.body = bare;
  }
}

/** Undefined unless it is the viewer's, and signed. */
export function signedTextOf(node: Words): string | undefined {
  return asPosted.get(node);
}

/** A bot on an ordinary account counts as a person. Under the viewer's login, only a missing signature shows one. */
export function isByPerson(node: Words): boolean {
  return node.author?.__typename !== "Bot" && (!node.viewerDidAuthor || ofOwner.has(node));
}
