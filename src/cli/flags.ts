import { Option } from "clipanion";
import { applyCascade, isInInclusiveRange, isInteger, isNumber, makeValidator, type StrictValidator } from "typanion";
import { findChoice, suggest } from "../base/nearest";

/** What help, completion and the reference say of a flag or an argument. */
export interface FlagInfo {
  /** The long name first. Empty for a positional argument. */
  names: string[];
  description: string;
  /** The placeholder of its value; absent for a switch. */
  value?: string;
  choices?: readonly string[];
  repeatable?: boolean;
  required?: boolean;
  /** Any word can be its value, even one that looks like a flag. */
  freeText?: boolean;
  /** It takes ids, which may also be bare arguments. Says whether the command can do without one. */
  bareIds?: "needed" | "optional";
  /** A bare `path:line` stands for this flag, `--line` and `--start-line`. */
  barePlace?: boolean;
}

const INFO = new WeakMap<object, FlagInfo>();

/** The flags among a fresh command's fields, where clipanion keeps their specifications until it has parsed. */
export function flagsOf(command: object): FlagInfo[] {
  return Object.values(command).flatMap((field: unknown) => flagIn(field) ?? []);
}

export function flagIn(field: unknown): FlagInfo | undefined {
  return INFO.get(field as object);
}

function described<T>(option: T, descriptor: string, info: Omit<FlagInfo, "names">): T {
  INFO.set(option as object, { names: descriptor ? descriptor.split(",") : [], ...info });
  return option;
}

/** Lets bare arguments that look like ids stand for the flag. */
export function alsoBare<T>(option: T, bareIds: NonNullable<FlagInfo["bareIds"]>): T {
  const info = INFO.get(option as object) as FlagInfo;
  INFO.set(option as object, { ...info, bareIds, description: `${info.description}. It may also be a bare argument` });
  return option;
}

export function alsoBarePlace<T>(option: T): T {
  const info = flagIn(option) as FlagInfo;
  INFO.set(option as object, {
    ...info,
    barePlace: true,
    description: `${info.description}. A bare PATH:LINE or PATH:FIRST-LAST also gives the lines`,
  });
  return option;
}

/** Accepts a choice in any letter case, with `-` or `_`, and gives back its proper spelling. */
function oneOf<T extends string>(choices: readonly T[]): StrictValidator<unknown, T> {
  return makeValidator<unknown, T>({
    test: (value, state): value is T => {
      const found = findChoice(String(value), choices);
      if (found === undefined) state?.errors?.push(`.: "${value}" is not a choice. ${suggest(String(value), choices)}`);
      else if (state?.coercion) state.coercions?.push([".", state.coercion.bind(null, found)]);
      return found !== undefined;
    },
  });
}

/** Declares clipanion options together with what the help needs to know about them. */
export const flag = {
  switch(names: string, description: string): boolean {
    return described(Option.Boolean(names, false), names, { description });
  },

  string(names: string, value: string, description: string): string | undefined {
    return described(Option.String(names), names, { value, description });
  },

  required(names: string, value: string, description: string): string {
    return described(Option.String(names, { required: true }), names, { value, description, required: true });
  },

  /** Prose or code: it may be empty or start with a dash. */
  text(names: string, value: string, description: string): string | undefined {
    return described(Option.String(names), names, { value, description, freeText: true });
  },

  /** May be given many times. See `commaSeparated` for values that may also be joined. */
  list(names: string, value: string, description: string, choices?: readonly string[]): string[] | undefined {
    return described(Option.Array(names), names, { value, description, choices, repeatable: true });
  },

  integer(names: string, description: string, min = 1, max = 2 ** 31 - 1): number | undefined {
    const validator = applyCascade(isNumber(), [isInteger(), isInInclusiveRange(min, max)]);
    return described(Option.String(names, { validator }), names, { value: "N", description });
  },

  choice<const T extends string>(
    names: string,
    value: string,
    choices: readonly T[],
    description: string,
  ): T | undefined {
    return described(Option.String(names, { validator: oneOf(choices) }), names, { value, choices, description });
  },

  argument(value: string, description: string, choices?: readonly string[]): string | undefined {
    return described(Option.String({ required: false, name: value }), "", { value, description, choices });
  },

  arguments(value: string, description: string): string[] {
    return described(Option.Rest({ name: value }), "", { value, description, repeatable: true });
  },
};
