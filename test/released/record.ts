// Run by scripts/record-release.

import { spawn } from "../support/process";
import { pathIn, RELEASES } from "./releases";
import { SCENARIOS } from "./scenarios";
import { Session } from "./session";
import { STORES } from "./stores";

const [release, binary, ...names] = Bun.argv.slice(2);
if (!RELEASES.includes(release)) throw new Error(`Add ${release} to test/released/releases.ts first.`);

const chosen = (all) => Object.entries(all).filter(([name]) => names.length === 0 || names.includes(name));
const start = () => Session.start(release, (cli, argv, options) => spawn(cli, [binary, ...argv], options));

for (const [name, scenario] of chosen(SCENARIOS)) {
  const session = await start();
  await scenario(session).finally(() => session.cli.close());
  const lines = session.steps.map((step) => `${JSON.stringify(step)}\n`);
  await Bun.write(pathIn(release, `commands/${name}.jsonl`), lines.join(""));
}

for (const [name, store] of chosen(STORES)) {
  const session = await start();
  const kept = await store(session).finally(() => session.cli.close());
  await Bun.write(pathIn(release, `stored/${name}.json`), `${JSON.stringify(kept, undefined, 1)}\n`);
}
