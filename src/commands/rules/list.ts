import { PrrError } from "../../base/errors";
import { PrrCommand } from "../../cli/command";

export default class Pending extends PrrCommand<object> {
  protected run(): never {
    throw new PrrError("internal", "This command is not built yet.");
  }
}
