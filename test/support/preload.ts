import { afterEach } from "bun:test";
import { closeAll } from "./cli";
import { rememberAnswers } from "./remembered";

afterEach(closeAll);
if (!process.env.GH_PRR_TEST_EVERY_PROCESS) rememberAnswers();
