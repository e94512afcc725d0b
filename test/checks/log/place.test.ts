import { expect, test } from "bun:test";
import { firstPlace, resolvePlace } from "../../../src/checks/log/place";

test.each([
  ["at f (/home/runner/work/x/x/src/a.ts:3:1)", "src/a.ts"],
  ["at f (/__w/x/x/src/a.ts:3:1)", "src/a.ts"],
  ["at f (D:\\a\\x\\x\\src\\a.ts:3:1)", "src/a.ts"],
  ["at file:///D:/a/x/x/src/a.ts:3:1", "src/a.ts"],
  ["at file:///Users/runner/work/x/x/src/a.ts:3:1", "src/a.ts"],
  ["at /srv/runner/_work/x/x/src/a.ts:3:1", "src/a.ts"],
  ["at f (app/(shop)/[id]/page.tsx:3:1)", "app/(shop)/[id]/page.tsx"],
  ["# ./spec/a_spec.rb:3:in `f'", "spec/a_spec.rb"],
  ['  File "/app/my shop/a.py", line 3, in f', "my shop/a.py"],
])("the place in %s", (line, path) => {
  expect(resolvePlace(firstPlace([line]))).toEqual({ path, line: 3 });
});

test.each([
  "at f (/home/runner/work/x/x/node_modules/a/a.js:3:1)",
  ".venv/lib/site-packages/a.py:3: in f",
  "at /etc/a.conf:3",
  "at /__w/x/x/../../a.ts:3:1",
  "connecting to https://example.com:443 failed",
  "Error: connect ECONNREFUSED db.internal:5432",
])("no place of the project's in %s", (line) => {
  expect(firstPlace([line])).toBeUndefined();
});
