import { site } from "../../../runtime/values/site.ts";
import { BuildFailure } from "./build-failure.ts";

const DEFAULT_SECONDS = 30;

/** Has V8 stop a BEGIN block or a `use` that takes too long. No `eval` can catch that. */
export function timeLimit(seconds: number = DEFAULT_SECONDS): (action: () => void) => void {
  const vm = process.getBuiltinModule("node:vm");
  const context = vm.createContext({});
  const script = new vm.Script("action()");
  return (action: () => void): void => {
    try {
      context.action = action;
      script.runInContext(context, { timeout: Math.ceil(seconds * 1000) });
    } catch (error) {
      if ((error as NodeJS.ErrnoException)?.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
      const { pragmas, line } = site;
      const message = `Code that runs at compile time has not ended after ${seconds} seconds, and was stopped at ${pragmas.file} line ${line}.\n`;
      throw new BuildFailure(
        `${message}A build runs BEGIN blocks and use. Move the work out of them, or raise --begin-timeout.\n`,
        pragmas.file,
        line,
      );
    }
  };
}
