import { afterEach } from "bun:test";
import { closeAll } from "./cli";

afterEach(closeAll);
