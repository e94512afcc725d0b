import { expect, test } from "bun:test";
import { changesSince } from "../../src/diff/interdiff";
import { isAdded, numberRows } from "../../src/diff/model";

const fileOf = (...hunks) => ({
  path: "a.js",
  status: "modified",
  hunks: hunks.map((lines, at) => ({ header: "", rows: numberRows(lines, 1 + 50 * at, 1 + 50 * at) })),
});
const BY_GIT = [" one() {", "+}", "+two() {", " }"];
const BY_GITHUB = [" one() {", " }", "+two() {", "+}"];

test("one change that two programs align differently is no change", () => {
  expect(changesSince([fileOf(BY_GIT)], [fileOf(BY_GITHUB)])).toEqual([]);
});

test("a real change beside it is still shown, and alone", () => {
  const [{ hunks, undone }] = changesSince([fileOf(BY_GIT, [" a", "+b"])], [fileOf(BY_GITHUB, [" a", "+c"])]);
  expect([hunks.flatMap(({ rows }) => rows.filter(isAdded).map(({ text }) => text)), undone]).toEqual([["c"], ["+b"]]);
});
