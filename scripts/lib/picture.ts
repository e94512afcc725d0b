import { join } from "node:path";
import { samplePull } from "../sample/pull";
import { Sandbox } from "../stand-in/sandbox";
import { ROOT } from "./root";
import { svgOf, THEMES } from "./svg";
import { PseudoTerminal } from "./terminal";

const sandbox = await new Sandbox().start();
try {
  const { pull, limit } = samplePull(sandbox);
  pull.reply(limit, { author: "maintainer", body: "Agreed. The failing test says the same." });
  const place = { cwd: sandbox.cwd, env: { ...sandbox.env, COLORTERM: "truecolor" } };
  using screen = new PseudoTerminal(place, [join(ROOT, "gh-prr"), "review", "browse"], 120, 34);
  await screen.withBackground(THEMES.dark.background).shows("5 open");
  await screen.press("3/console.log<enter><esc>cThis logs on every lookup. Is it meant to stay?<ctrl+s>", "1 in draft");
  await screen.press("n", "r reply", /^──/m, () => !screen.cellAt(screen.find("export")).isFgDefault());
  const svg = sandbox.write("../screen.svg", svgOf(screen, THEMES.dark));
  await Bun.$`rsvg-convert --output ${join(ROOT, "docs/browse.png")} ${svg}`;
} finally {
  sandbox.close();
}
