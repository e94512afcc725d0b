import type { Tool } from "../tool";
import { bun } from "./bun";
import { cargoTest } from "./cargo-test";
import { compilers } from "./compilers";
import { dotnetTest } from "./dotnet-test";
import { eslint } from "./eslint";
import { goPanic } from "./go-panic";
import { goTest } from "./go-test";
import { jest } from "./jest";
import { gradle, junitConsole, mavenCompiler, surefire } from "./jvm";
import { minitest } from "./minitest";
import { mocha } from "./mocha";
import { nodeTest } from "./node-test";
import { phpunit } from "./phpunit";
import { pytest } from "./pytest";
import { rspec } from "./rspec";
import { rustc } from "./rustc";
import { tap } from "./tap";
import { pythonTraceback, rustPanic, thrownError } from "./traces";
import { tsc } from "./tsc";
import { unittest } from "./unittest";
import { vitest } from "./vitest";

/** Where two claim a line the earlier wins, so test runners, which quote other programs, come first. */
export const REPORTERS: readonly Tool[] = [
  pytest,
  unittest,
  jest,
  vitest,
  bun,
  rspec,
  minitest,
  phpunit,
  mocha,
  nodeTest,
  tap,
  goTest,
  goPanic,
  cargoTest,
  surefire,
  junitConsole,
  dotnetTest,
  rustc,
  tsc,
  eslint,
  mavenCompiler,
  ...compilers,
  gradle,
];

/** Passing tests print stack traces too, so these only give the extent and the place of a line that ranked well. */
export const TRACES: readonly Tool[] = [pythonTraceback, thrownError, rustPanic];
