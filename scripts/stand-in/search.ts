import { type GraphQLResolveInfo, print } from "graphql";
import { connection, type PageArguments } from "./connection";
import type { Pull, World } from "./model";

/** The smallest search with rollups that is reported to time out. */
const TOO_MANY_ROLLUPS = 24;

export function updatedAt(pull: Pull) {
  const posts = [...pull.reviews, ...pull.comments].map((post) => post.updatedAt ?? post.createdAt);
  return [pull.pushedAt, ...posts].sort().at(-1) as string;
}

const QUALIFIERS: Record<string, (pull: Pull, value: string) => boolean> = {
  is: (pull, value) => value === "pr" || pull.state.toLowerCase() === value,
  type: (_, value) => value === "pr",
  state: (pull, value) => (pull.state === "OPEN") === (value === "open"),
  archived: (_, value) => value === "false",
  sort: () => true,
  repo: ({ repository }, value) => `${repository.owner}/${repository.name}`.toLowerCase() === value.toLowerCase(),
  author: (pull, login) => pull.author === login,
  "reviewed-by": (pull, login) => pull.reviews.some(({ author, state }) => author === login && state !== "PENDING"),
  "review-requested": (pull, login) =>
    pull.requested.some((each) => each === login || pull.world.teams.get(each)?.includes(login)),
};

/** The pull requests that a search finds, the latest updated first. An unknown repository gives none, and no error. */
function search(world: World, query: string) {
  const tests = query.split(" ").map((term) => {
    const [, not, name, value] = /^(-?)([\w-]+):(.+)$/.exec(term) ?? [];
    if (!QUALIFIERS[name]) throw new Error(`Stand-in: the search term "${term}" is not modelled.`);
    return (pull: Pull) => QUALIFIERS[name](pull, value === "@me" ? world.viewer : value) !== Boolean(not);
  });
  return world.repositories
    .flatMap(({ pulls }) => pulls)
    .filter((pull) => tests.every((test) => test(pull)))
    .sort((a, b) => updatedAt(b).localeCompare(updatedAt(a)));
}

export function searchPage(
  world: World,
  { query, ...page }: PageArguments & { query: string },
  { fieldNodes, fragments }: GraphQLResolveInfo,
  view: (pull: Pull) => unknown,
) {
  const found = search(world, query);
  const asked = [...fieldNodes, ...Object.values(fragments)].map(print).join();
  if (asked.includes("statusCheckRollup") && connection(found, page, String).nodes().length >= TOO_MANY_ROLLUPS)
    throw new Error("Something went wrong while executing your query. This may be the result of a timeout.");
  return connection(found, page, view);
}
