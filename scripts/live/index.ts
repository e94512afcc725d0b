import { parsePullReference } from "../../src/pull/names/reference";
import { Scratch } from "./api";
import { BELIEFS, type Belief } from "./beliefs";

const [url = "", path = "", line = "", push] = Bun.argv.slice(2);
const { repository, number } = parsePullReference(url);
if (!repository?.host || !number) throw new Error("Name the pull request by its URL.");
const scratch = new Scratch(repository.host, `${repository.owner}/${repository.name}`, number, {
  path,
  line: Number(line),
});

async function verdictOn({ check, pushes, untried }: Belief): Promise<[verdict: string, note?: string]> {
  if (pushes && push !== "--push") return ["untried", "it needs --push"];
  try {
    const outcome = await check(scratch);
    return outcome === true ? ["held"] : outcome === undefined ? ["untried", untried] : ["NOT SO", outcome];
  } catch (error) {
    return ["untried", String(error)];
  } finally {
    await scratch.discardDraft();
  }
}

await scratch.refresh();
console.log("\nUnconfirmed beliefs about GitHub:");
for (const belief of BELIEFS) {
  const [verdict, note] = await verdictOn(belief);
  console.log(`${verdict.padEnd(8)}${belief.claim}${note ? `: ${note}` : ""}`);
}
