import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { startCli } from "../support/cli";

/** Suggests `code` for a line of `reviewed`, and applies it to a working tree that holds `now`. */
async function apply(path, reviewed, line, code, now) {
  const cli = await startCli();
  cli.checkOut({}, { [path]: reviewed }).thread({ path, line, body: `\`\`\`suggestion\n${code}\n\`\`\`` });
  cli.write(path, now);
  const { output } = await cli.prr("suggestions apply 42 --all");
  return { status: output.results[0].status, edited: readFileSync(`${cli.cwd}/${path}`, "utf8") !== now };
}

const IMPORTS = 'import { db } from "./db";\n\n';
test.each([
  [
    "hook.ts",
    `${IMPORTS}const save = useCallback(() => {\n  db.write(user);\n  return true;\n});\n`,
    5,
    "  return db.ok;",
    `${IMPORTS}const isAdmin = useCallback(() => {\n  checkRole(session);\n  return true;\n});\n`,
  ],
  [
    "route.ts",
    `${IMPORTS}app.get("/users", (req, res) => {\n  const users = db.list();\n  res.sendStatus(200);\n});\n`,
    5,
    "  res.json(users);",
    `${IMPORTS}app.delete("/users", (req, res) => {\n  db.clear();\n  res.sendStatus(200);\n});\n`,
  ],
  [
    "ci.yml",
    "steps:\n  - name: Lint\n    run: npm run lint\n    continue-on-error: false\n",
    4,
    "    continue-on-error: true",
    "steps:\n  - name: Deploy\n    run: ./deploy.sh production\n    continue-on-error: false\n",
  ],
  [
    "c.toml",
    "[server]\nport = 80\n\n[cache]\nsize = 10\nenabled = true\n\n[log]\nlevel = 1\n",
    6,
    "enabled = false",
    '[server]\nport = 80\n\n[auth]\nprovider = "ldap"\nenabled = true\n\n[log]\nlevel = 1\n',
  ],
  [
    "a.go",
    "package a\n\nfunc (f *File) Close() error {\n\tf.flush()\n\treturn nil\n}\n",
    5,
    "\treturn f.err",
    "package a\n\nfunc (s *Socket) Close() error {\n\ts.hangUp()\n\treturn nil\n}\n",
  ],
  [
    "case.ts",
    IMPORTS +
      "function may(role) {\n  switch (role) {\n    case Role.Guest:\n      return false;\n    default:\n      throw new Error();\n  }\n}\n",
    6,
    "      return guestsAllowed;",
    IMPORTS +
      "function may(role) {\n  switch (role) {\n    case Role.Banned:\n      return false;\n    default:\n      throw new Error();\n  }\n}\n",
  ],
  [
    "a.json",
    '[\n  {\n    "user": "alice",\n    "admin": false\n  }\n]\n',
    4,
    '    "admin": true',
    '[\n  {\n    "user": "mallory",\n    "admin": false\n  }\n]\n',
  ],
  [
    "plain.ts",
    `${IMPORTS}function save() {\n  db.write(user);\n  return true;\n}\n`,
    5,
    "  return db.ok;",
    `${IMPORTS}function isAdmin() {\n  checkRole(session);\n  return true;\n}\n`,
  ],
])("other code is not edited: %s", async (...a) =>
  expect(await apply(...a)).toEqual({ status: "conflict", edited: false }),
);

const TOTAL =
  IMPORTS +
  "export function total(items) {\n  let sum = 0;\n  for (const item of items) {\n    sum += item.price * item.quantity;\n  }\n  if (coupon) {\n    sum -= coupon.amount * rate;\n  }\n  return sum;\n}\n";
test.each([
  ["cond.ts", TOTAL, 9, "    sum -= coupon.amount;", TOTAL.replace("if (coupon)", "if (isValid(coupon))")],
  ["cond2.ts", TOTAL, 9, "    sum -= coupon.amount;", TOTAL.replace("if (coupon)", "if (enabled && coupon)")],
  [
    "loop.ts",
    TOTAL,
    6,
    "    sum += item.price;",
    TOTAL.replace("for (const item of items) {", "items.forEach((item) => {").replace(
      "quantity;\n  }",
      "quantity;\n  });",
    ),
  ],
  ["rename.ts", TOTAL, 6, "    sum += item.price;", TOTAL.replace("total", "cartTotal")],
  ["rename2.ts", TOTAL, 4, "  let sum = 0n;", TOTAL.replace("total", "cartTotal")],
  ["sig.ts", TOTAL, 4, "  let sum = 0n;", TOTAL.replace("total(items)", "total(\n  items,\n  coupon,\n)")],
  ["arrow.ts", TOTAL, 4, "  let sum = 0n;", TOTAL.replace("function total(items) {", "const total = (items) => {")],
  [
    "cls.py",
    "class Cart:\n    def total(self):\n        return sum(i.price for i in self.items)\n\n    def clear(self):\n        self.items = []\n",
    3,
    "        return 0",
    "class Basket:\n    def total(self):\n        return sum(i.price for i in self.items)\n\n    def clear(self):\n        self.items = []\n",
  ],
  [
    "title.ts",
    'it("adds", () => {\n  const cart = makeCart();\n  expect(cart.total).toBe(3);\n});\n',
    3,
    "  expect(cart.total).toEqual(3);",
    'it("adds prices", () => {\n  const cart = makeCart();\n  expect(cart.total).toBe(3);\n});\n',
  ],
  [
    "cmt.py",
    "def total(items):\n    s = 0\n    for i in items:\n        s += i.price * i.quantity\n    return s\n",
    4,
    "        s += i.price",
    "def total(items):\n    s = 0\n# print(items)\n    for i in items:\n        s += i.price * i.quantity\n    return s\n",
  ],
  [
    "ifdef.c",
    "int main(void) {\n  int fd = open_socket(port);\n  serve_forever(fd, handler);\n  return 0;\n}\n",
    3,
    "  serve(fd);",
    "int main(void) {\n  int fd = open_socket(port);\n#ifdef DEBUG\n  trace(fd);\n#endif\n  serve_forever(fd, handler);\n  return 0;\n}\n",
  ],
])("a line that is still there is edited, though its surroundings changed: %s", async (...a) =>
  expect(await apply(...a)).toEqual({ status: "applied", edited: true }),
);

test("a suggestion that was applied and then formatted is not applied again", async () => {
  const reviewed = "function f(user) {\n  const id = user.id;\n  save(id, user);\n  return id;\n}\n";
  const now = reviewed.replace("  save", "  log('saving');\n  save");
  expect((await apply("a.ts", reviewed, 3, '  log("saving");\n  save(id, user);', now)).edited).toBe(false);
});
