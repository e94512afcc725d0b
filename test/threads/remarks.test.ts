import { expect, test } from "bun:test";
import { closesExchange } from "../../src/threads/remarks/acknowledgement";

test.each([
  ["✅ Fixed in abc1234", true],
  ["✅ Fixed in abc1234, but the handle still leaks.", false],
  ["✅ Addressed in commit abc1234\n\nHowever, the test is missing.", false],
])("whether a bot's %j leaves nothing to answer", (reply, closes) => expect(closesExchange(reply)).toBe(closes));
