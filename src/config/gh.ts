import { join } from "node:path";
import { readIfPresent } from "../base/files";
import { isRecord } from "../base/record";
import type { System } from "../base/system";
import { ghConfigDirectory } from "./directories";
import { parseSettings } from "./yaml";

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
      const path = join(ghConfigDirectory(this.system), name);
      settings = parseSettings(readIfPresent(path) ?? "", path);
      this.files.set(name, settings);
    }
    return settings;
  }
}
