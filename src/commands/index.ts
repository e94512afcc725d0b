import type { Nouns } from "../cli/definition";

/** Every command. Each is loaded only when it runs. */
export const NOUNS: Nouns = {
  feedback: {
    summary: "List what asks for an answer, and answer it",
    verbs: {
      list: () => import("./feedback/list"),
      view: () => import("./feedback/view"),
      plan: () => import("./feedback/plan"),
      respond: () => import("./feedback/respond"),
      dismiss: () => import("./feedback/dismiss"),
      verify: () => import("./feedback/verify"),
      wait: () => import("./feedback/wait"),
      summary: () => import("./feedback/summary"),
    },
  },
  suggestions: {
    summary: "List and apply suggested changes",
    verbs: {
      list: () => import("./suggestions/list"),
      apply: () => import("./suggestions/apply"),
    },
  },
  checks: {
    summary: "See what CI says, and why it failed",
    verbs: {
      list: () => import("./checks/list"),
      log: () => import("./checks/log"),
    },
  },
  threads: {
    summary: "List, read and resolve review threads",
    verbs: {
      list: () => import("./threads/list"),
      view: () => import("./threads/view"),
      resolve: () => import("./threads/resolve"),
      unresolve: () => import("./threads/unresolve"),
    },
  },
  comments: {
    summary: "Reply to threads, and take part in the conversation",
    verbs: {
      reply: () => import("./comments/reply"),
      list: () => import("./comments/list"),
      post: () => import("./comments/post"),
      react: () => import("./comments/react"),
      edit: () => import("./comments/edit"),
      delete: () => import("./comments/delete"),
    },
  },
  diff: {
    summary: "Read the change",
    verbs: { view: () => import("./diff/view") },
  },
  review: {
    summary: "See where a review stands, read reviews, and write your own",
    verbs: {
      browse: () => import("./review/browse"),
      status: () => import("./review/status"),
      inbox: () => import("./review/inbox"),
      view: () => import("./review/view"),
      request: () => import("./review/request"),
      post: () => import("./review/post"),
      draft: () => import("./review/draft"),
      suggest: () => import("./review/suggest"),
      start: () => import("./review/start"),
      "add-comment": () => import("./review/add-comment"),
      preview: () => import("./review/preview"),
      submit: () => import("./review/submit"),
      edit: () => import("./review/edit"),
      "edit-comment": () => import("./review/edit-comment"),
      "delete-comment": () => import("./review/delete-comment"),
      discard: () => import("./review/discard"),
    },
  },
  audit: {
    summary: "Review a change by your team's rules",
    verbs: {
      plan: () => import("./audit/plan"),
      run: () => import("./audit/run"),
      report: () => import("./audit/report"),
    },
  },
  rules: {
    summary: "List and check the rules that `audit` applies",
    verbs: {
      list: () => import("./rules/list"),
      check: () => import("./rules/check"),
    },
  },
  skills: {
    summary: "Teach an agent to use gh prr",
    verbs: { install: () => import("./skills/install") },
  },
  schema: { verbs: { "": () => import("./tools/schema") } },
  doctor: { verbs: { "": () => import("./tools/doctor") } },
  completion: { verbs: { "": () => import("./tools/completion") } },
};
