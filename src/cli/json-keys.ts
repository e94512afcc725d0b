// `--json a,b`, as in gh. A key belongs to the output itself or, failing that, to the rows and objects one level in.

import { PrrError } from "../base/errors";
import { unique } from "../base/lists";
import { nearestWord } from "../base/nearest";
import { isRecord } from "../base/record";
import SCHEMAS from "../generated/schemas.json";

/** They say that the rest is not the whole truth. */
const ALWAYS_KEPT = ["dry_run", "omitted", "more"];

interface Schema {
  anyOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
}

function propertiesOf({ anyOf, items, properties = {} }: Schema): [string, Schema][] {
  return anyOf?.flatMap(propertiesOf) ?? (items ? propertiesOf(items) : Object.entries(properties));
}

export class JsonKeys {
  private readonly outer: string[];
  /** For each outer key, the keys inside it. */
  private readonly inner: [outer: string, keys: string[]][];
  private readonly all: string[];

  constructor(command: string) {
    const properties = propertiesOf((SCHEMAS as Record<string, { output: object }>)[command]?.output ?? {});
    this.outer = properties.map(([key]) => key);
    this.inner = properties.map(([key, schema]) => [key, propertiesOf(schema).map(([name]) => name)]);
    this.all = unique([...this.outer, ...this.inner.flatMap(([, keys]) => keys)]);
  }

  has(key: string): boolean {
    return this.all.includes(key);
  }

  /** A function that keeps only these keys of the output. Refuses an unknown key at once, before any write. */
  selector(keys: readonly string[]): (data: unknown) => unknown {
    const unknown = keys.find((key) => !this.has(key));
    if (unknown !== undefined) {
      const near = nearestWord(unknown, this.all);
      const hint = `${near ? `Did you mean \`${near}\`? ` : ""}The keys are: ${this.all.toSorted().join(", ")}.`;
      throw new PrrError("usage", `--json: the output has no key "${unknown}".`, hint);
    }
    const deeper = keys.filter((key) => !this.outer.includes(key));
    const holders = this.inner.filter(([, inside]) => inside.some((key) => deeper.includes(key))).map(([key]) => key);
    const whole = [...keys, ...ALWAYS_KEPT];
    return (data) =>
      mapValues(data, (key, value) => {
        if (whole.includes(key)) return value;
        return holders.includes(key)
          ? mapValues(value, (name, each) => (keys.includes(name) ? each : undefined))
          : undefined;
      });
  }
}

/** Of an object, or of each object in a list. */
function mapValues(data: unknown, change: (key: string, value: unknown) => unknown): unknown {
  if (Array.isArray(data)) return data.map((row) => mapValues(row, change));
  return isRecord(data)
    ? Object.fromEntries(Object.entries(data).map(([key, value]) => [key, change(key, value)]))
    : data;
}
