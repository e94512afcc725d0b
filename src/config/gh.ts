import { join } from "node:path";
import { messageOf, PrrError } from "../base/errors";
import { readIfPresent } from "../base/files";
import { isRecord } from "../base/record";
import type { System } from "../base/system";
import { ghConfigDirectory, isOutOfReach } from "./directories";

/** gh's own `config.yml` and `hosts.yml`, each read at most once. */
export class GhConfig {
  private readonly files = new Map<string, Record<string, unknown>>();

  constructor(private readonly system: System) {}

  /** The hosts that the user has logged in to. */
  hosts(): string[] {
    return Object.keys(this.file("hosts.yml")).map((host) => host.toLowerCase());
  }

  get(key: string): string | undefined {
    const value = this.file("config.yml")[key];
    return typeof value === "string" && value !== "" ? value : undefined;
  }

  ofHost(host: string, key: string): string | undefined {
    const entry = Object.entries(this.file("hosts.yml")).find(([name]) => name.toLowerCase() === host)?.[1];
    const value = isRecord(entry) ? entry[key] : undefined;
    return typeof value === "string" && value !== "" ? value : undefined;
  }

  private file(name: string): Record<string, unknown> {
    let settings = this.files.get(name);
    if (!settings) {
      settings = this.read(name);
      this.files.set(name, settings);
    }
    return settings;
  }

  private read(name: string): Record<string, unknown> {
    try {
      const path = join(ghConfigDirectory(this.system), name);
      return parseGhFile(readIfPresent(path) ?? "", path);
    } catch (error) {
      if (isOutOfReach(error)) return {};
      throw error;
    }
  }
}

/** gh writes these files itself and every run reads them, so they go to Bun's parser, which costs nothing to load. */
function parseGhFile(text: string, path: string): Record<string, unknown> {
  let value: unknown;
  try {
    value = Bun.YAML.parse(text.replace(/^\uFEFF/, "")) ?? {};
  } catch (error) {
    throw new PrrError("config_invalid", `${path} does not parse: ${messageOf(error)}`, "Correct the YAML.");
  }
  if (isRecord(value)) return value;
  throw new PrrError("config_invalid", `${path} is not a YAML mapping.`, "Write it as `key: value` lines.");
}
