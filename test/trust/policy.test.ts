import { expect, test } from "bun:test";
import { isWithheld, TrustGate, trustedIn } from "../../src/trust/gate";
import { policyOf } from "../../src/trust/policy";
import { isByPerson, readSignatures, signedTextOf } from "../../src/trust/signature";
import { keptWarnings, resultOrCode } from "../support/model";

const USER = { author: { login: "x", __typename: "User" } };
const APP = { author: { login: "x", __typename: "Bot" } };
const PUSHES = { authorCanPushToRepository: true };
const SIGNED = "Done.\n\nAn agent.\n<!-- prr:signed -->";

test.each([
  ...["OWNER", "MEMBER", "COLLABORATOR"].map((authorAssociation) => [
    "@collaborators",
    { ...USER, authorAssociation },
    true,
  ]),
  ...["CONTRIBUTOR", "FIRST_TIMER", "NONE"].map((authorAssociation) => [
    "@collaborators",
    { ...USER, authorAssociation },
    false,
  ]),
  ["@Collaborators", { ...USER, ...PUSHES }, true],
  ["@collaborators", { ...USER, pullRequestReview: PUSHES }, true],
  ["@collaborators", { ...USER, authorCanPushToRepository: false }, false],
  ["@collaborators", { ...APP, ...PUSHES }, false],
  ["@collaborators", { author: null, ...PUSHES }, false],
  ["@collaborators", { ...APP, authorAssociation: "MEMBER" }, true],
  ["@collaborators", { author: { ...USER.author, login: "pusher" } }, true],
  ["@collaborators", { author: { ...APP.author, login: "pusher" } }, false],
  ["@collaborators", { author: { ...USER.author, login: "collaborators" } }, false],
  ["@collaborators", { author: { ...APP.author, login: "collaborators" } }, false],
  ["other", { ...USER, authorAssociation: "OWNER" }, false],
  ["other", { ...APP, authorAssociation: "OWNER" }, false],
  ["other", { author: { ...USER.author, login: "pusher" } }, false],
  ["other", { ...APP, viewerDidAuthor: true }, true],
  ["x[BOT] ", USER, false],
])("%j trusts %j: %p", (entry, words, trusted) => {
  expect(policyOf([entry])({ body: "Hm.", ...words }, new Set(["pusher"]))).toBe(trusted);
});

test.each([
  ["FORBIDDEN", ["repository", "trustFile"], true],
  ["INSUFFICIENT_SCOPES", ["repository", "trustFile"], true],
  ["INTERNAL", ["repository", "trustFile"], false],
  ["FORBIDDEN", ["repository", "pullRequest"], false],
  ["FORBIDDEN", undefined, false],
])("the error %s at %j is tolerated, with a warning: %p", (type, path, tolerated) => {
  const reporter = keptWarnings();
  const gate = new TrustGate(() => undefined, reporter);
  expect([gate.tolerates({ message: "", type, path }), reporter.messages.length > 0]).toEqual([tolerated, tolerated]);
});

test("the repository's list never replaces the user's, even an empty one, and nothing is withheld of no words", () => {
  const posts = ["Hm.", ""].map((body) => ({ ...USER, body }));
  new TrustGate(() => [], keptWarnings()).screen({ trustFile: { text: "trusted: [x]" }, posts });
  expect(posts.map(isWithheld)).toEqual([true, false]);
});

test("a list that is not text is an error", () => {
  expect(resultOrCode(() => trustedIn({ text: null }))).toBe("config_invalid");
});

test.each([
  ["the viewer's signed post", { body: SIGNED }, true, "Done.", false],
  ["the same with CRLF", { body: SIGNED.replaceAll("\n", "\r\n") }, true, "Done.", false],
  ["the same, read without the setting", { body: SIGNED }, false, "Done.", false],
  ["somebody else's signed post", { body: SIGNED, viewerDidAuthor: false }, true, undefined, true],
  ["a signed post that the owner added to", { body: `${SIGNED}\n\nNo.` }, true, undefined, true],
  ["an unsigned post, where nothing is signed", { body: "Done." }, false, undefined, false],
  ["an empty post, which takes no signature", { body: "" }, true, undefined, false],
  ["an app's unsigned post", { ...APP, body: "Done." }, true, undefined, false],
])("what is read of %s, and whether a person wrote it", (_, given, signing, bare, byPerson) => {
  const node = { ...USER, viewerDidAuthor: true, ...given };
  readSignatures([node], () => signing);
  expect([node.body, signedTextOf(node), isByPerson(node)]).toEqual([bare ?? given.body, bare && given.body, byPerson]);
});
