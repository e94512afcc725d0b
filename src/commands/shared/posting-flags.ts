import { PrrError } from "../../base/errors";
import { flag } from "../../cli/flags";

export function againFlag(): boolean {
  return flag.switch("--again", "Post it even if you have just posted the same");
}

export function supersedeFlag(): string | undefined {
  return flag.string(
    "--supersede",
    "NAME",
    "Replace your earlier reviews of this name: resolve findings that are gone, and withdraw a request for changes",
  );
}

/** An unset variable in a workflow would otherwise give unrelated reviews one name. */
export function checkSupersedeName(name: string | undefined): void {
  if (name === undefined || (name.trim() !== "" && name.length <= 100)) return;
  throw new PrrError("usage", "--supersede needs a name of 1 to 100 characters.", "Use the tool's, such as `eslint`.");
}
