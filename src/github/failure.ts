import { PrrError } from "../base/errors";

/** A request that failed in a way that another try may mend. `error` is what to report when the tries run out. */
export class RetryableError extends Error {
  constructor(
    /** `unsent`: it never left. `lost`: it may have been carried out. `heavy`: lost, and it asked for too much. */
    readonly kind: "unsent" | "lost" | "heavy" | "throttled",
    readonly error: PrrError,
    /** How long GitHub asked us to stay away. */
    readonly waitMs?: number,
  ) {
    super(error.message);
  }
}

export interface GraphqlError {
  message: string;
  type?: string;
  path?: (string | number)[];
  extensions?: { code?: string; saml_failure?: boolean };
}

const SECONDARY = /secondary rate|abuse detection/i;
const SCHEMA_CODES = ["undefinedField", "undefinedType", "argumentNotAccepted", "variableRequiresValidType"];
const SCHEMA_MESSAGE =
  /doesn't exist on type|doesn't accept argument|is not defined (on|by)|isn't a defined input type/;
export const NO_REASON = "GitHub refused, and gave no reason.";
const TRY_LATER = "Try again in a while; the host's status page may say more.";
/** Fine-grained tokens have no permission for checks: https://github.com/cli/cli/issues/12597 */
export const CHECKS_REFUSED =
  "The token may not read checks. No permission lets a fine-grained token do so: unset GH_TOKEN and GITHUB_TOKEN and " +
  "run `gh auth login --web`, or use a classic token with the `repo` scope. " +
  "A workflow or an app needs `checks: read`, `statuses: read` and `actions: read`.";
export const LOGS_REFUSED =
  "The token may not read job logs. A workflow or an app needs `actions: read`, and a classic token the `repo` scope.";
const CHECK_FIELDS: readonly unknown[] = ["statusCheckRollup", "checkSuites", "checkSuite", "checkRuns", "annotations"];

/** What an HTTP status of 300 or more means. */
export function failureOfStatus(
  status: number,
  headers: Headers,
  body: string,
  now: number,
): RetryableError | PrrError {
  const message = messageIn(body) ?? `HTTP ${status}`;
  if (status >= 500) {
    const error = new PrrError("server_error", `GitHub answered HTTP ${status}.`, TRY_LATER);
    // GitHub also answers 502 or 504 when a query runs past ten seconds, and a smaller one may then succeed.
    return new RetryableError(status === 502 || status === 504 ? "heavy" : "lost", error);
  }
  if (status === 401) return new PrrError("bad_credentials", `GitHub refused the token: ${message}`);
  if (status === 403 || status === 429) return limitOrDenial(status, message, headers, now);
  const gone = status === 404 || status === 410;
  return new PrrError(
    gone ? "not_found" : "github_error",
    `GitHub answered HTTP ${status}: ${message}`,
    "Run `gh prr doctor`.",
    { status },
  );
}

function limitOrDenial(status: number, message: string, headers: Headers, now: number): RetryableError | PrrError {
  if (SECONDARY.test(message) || headers.has("retry-after")) return throttled(headers, now);
  if (headers.get("x-ratelimit-remaining") === "0") return rateLimited(headers);
  if (status === 429) return throttled(headers, now);
  return /SAML/.test(message) || headers.has("x-github-sso") ? samlRequired(headers) : forbidden(message);
}

/** The retryable failure that a GraphQL error stands for, if it is one. */
export function retryableOf(error: GraphqlError, headers: Headers, now: number): RetryableError | undefined {
  if (SECONDARY.test(error.message)) return throttled(headers, now);
  const heavy = ["RESOURCE_LIMITS_EXCEEDED", "MAX_NODE_LIMIT_EXCEEDED"].includes(error.type ?? "");
  if (heavy) return new RetryableError("heavy", new PrrError("query_too_heavy", error.message, TRY_LATER));
  const crashed =
    /^Something went wrong|timed? ?out/i.test(error.message) && (error.type === undefined || error.type === "TIMEOUT");
  if (crashed || error.type === "INTERNAL" || error.type === "SERVICE_UNAVAILABLE") {
    return new RetryableError("heavy", new PrrError("server_error", error.message, TRY_LATER));
  }
  return undefined;
}

/** Such as `PullRequestReview.isMinimized`, when the error says that the host's schema, or the token, lacks it. */
export function missingField({ message }: GraphqlError): string | undefined {
  // A classic token without `read:org` fails the whole query for a team's name, and the error names no type.
  if (message.includes("The 'combinedSlug' field requires")) return "Team.combinedSlug";
  const [, field, type] = /^Field '(\w+)' doesn't exist on type '(\w+)'/.exec(message) ?? [];
  return field && `${type}.${field}`;
}

/** GraphQL errors that no retry will mend, as one error. */
export function refusalOf(errors: readonly GraphqlError[], headers: Headers): PrrError {
  const message = [...new Set(errors.map((error) => error.message))].filter(Boolean).join("; ");
  const has = (type: string): boolean => errors.some((error) => error.type === type);
  const details = { errors: errors.map(({ message, path }) => ({ message, path: path ?? undefined })) };
  if (has("RATE_LIMIT") || has("RATE_LIMITED")) return rateLimited(headers);
  if (errors.some((error) => error.extensions?.saml_failure) || /SAML enforcement/.test(message))
    return samlRequired(headers);
  if (has("FORBIDDEN") && errors.every(isAboutChecks))
    return new PrrError("forbidden", message, CHECKS_REFUSED, details);
  if (has("FORBIDDEN") || has("INSUFFICIENT_SCOPES")) return forbidden(message).with(details);
  if (has("NOT_FOUND")) return notFound(message).with(details);
  // An undocumented limit on new content: https://github.com/cli/cli/issues/4801
  if (/submitted too quickly/.test(message)) {
    return new PrrError(
      "secondary_rate_limit",
      `GitHub is throttling new comments: ${message}`,
      "Wait, up to an hour, and run it again.",
    );
  }
  if (errors.some(({ extensions }) => SCHEMA_CODES.includes(extensions?.code ?? "")) || SCHEMA_MESSAGE.test(message)) {
    return new PrrError("unsupported_host", message, "The host's API lacks this, so do it in the browser.", details);
  }
  // No hint: for a refusal that is not known here, GitHub's own words are all there is to go by.
  return new PrrError("github_error", message || NO_REASON, undefined, details);
}

function isAboutChecks({ path }: GraphqlError): boolean {
  return path?.some((key) => CHECK_FIELDS.includes(key)) ?? false;
}

function notFound(message: string): PrrError {
  if (/to a PullRequest /.test(message))
    return new PrrError("pr_not_found", message, "Check the number and --repo; `gh pr list` shows the open ones.");
  if (/to a Repository /.test(message))
    return new PrrError("repo_not_found", message, "Check the name, and that the token may see the repository.");
  return new PrrError(
    "not_found",
    message,
    "Check the id; `gh prr review view --include-comment-node-id` shows them all.",
  );
}

function forbidden(message: string): PrrError {
  const aboutTheToken = /not accessible by|required scopes/i.test(message);
  const hint = "The token lacks a permission; run `gh prr doctor`. In Actions, a fork's token can only read.";
  return new PrrError("forbidden", message, aboutTheToken ? hint : undefined);
}

function samlRequired(headers: Headers): PrrError {
  const url = /url=(\S+)/.exec(headers.get("x-github-sso") ?? "")?.[1];
  const hint = url
    ? `Authorise the token at ${url}`
    : "Authorise the token for the organisation, or run `gh auth refresh`.";
  return new PrrError("saml_required", "The organisation requires SAML single sign-on for this token.", hint);
}

function resetTime(headers: Headers): number | undefined {
  return Number(headers.get("x-ratelimit-reset")) * 1000 || undefined;
}

function rateLimited(headers: Headers): PrrError {
  const reset = resetTime(headers);
  const reset_at = reset === undefined ? undefined : new Date(reset).toISOString().replace(".000", "");
  const message = `The API rate limit is spent${reset_at ? ` until ${reset_at}` : ""}.`;
  return new PrrError("rate_limited", message, "Run it again after the reset, or use another token.", { reset_at });
}

function throttled(headers: Headers, now: number): RetryableError {
  const retryAfter = headers.get("retry-after");
  const reset = headers.get("x-ratelimit-remaining") === "0" ? resetTime(headers) : undefined;
  const until =
    retryAfter === null
      ? reset
      : /^[\d.]+$/.test(retryAfter)
        ? now + Number(retryAfter) * 1000
        : Date.parse(retryAfter);
  const waitMs = until ? Math.max(0, until - now) : undefined;
  const retry_after = Math.ceil((waitMs ?? 60_000) / 1000);
  const hint = `Run it again in ${retry_after} seconds.`;
  return new RetryableError(
    "throttled",
    new PrrError("secondary_rate_limit", "GitHub's secondary rate limit was hit.", hint, { retry_after }),
    waitMs,
  );
}

function messageIn(body: string): string | undefined {
  try {
    const { message } = JSON.parse(body);
    return typeof message === "string" ? message : undefined;
  } catch {
    return undefined;
  }
}
