import { signals } from "../../../runtime/host/platform.ts";
import { site } from "../../../runtime/values/site.ts";
import { BuildFailure } from "./build-failure.ts";

const DEFAULT_SECONDS = 30;
/** A machine that is slower than this is not waited for. */
const MAX_PATIENCE = 64;

/** V8 stops code by the clock, and for good. If the machine was only busy, the build must start again with more patience. */
export class Starved extends BuildFailure {}

/**
 * Has V8 stop a BEGIN block or a `use` that works or sleeps for too long. No `eval` can catch that. `patience` is the time
 * on the clock that it gets for each second of its own.
 */
export function timeLimit(seconds: number = DEFAULT_SECONDS, patience = 1): (action: () => void) => void {
  const vm = process.getBuiltinModule("node:vm");
  const context = vm.createContext({});
  const script = new vm.Script("action()");
  const { sleep } = signals;
  let slept = 0;
  signals.sleep = (duration) => {
    slept += duration;
    sleep(duration);
  };
  const spent = (): number => {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1e6 + slept;
  };
  return (action: () => void): void => {
    const before = spent();
    try {
      context.action = action;
      // The margin lets code that has the processor to itself reach its limit at the first try.
      script.runInContext(context, { timeout: Math.min(Math.ceil(seconds * patience * 1200), 2 ** 31 - 1) });
    } catch (error) {
      if ((error as NodeJS.ErrnoException)?.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
      const { pragmas, line } = site;
      const message = `Code that runs at compile time has not ended after ${seconds} seconds, and was stopped at ${pragmas.file} line ${line}.\n`;
      const Failure = spent() - before < seconds && patience < MAX_PATIENCE ? Starved : BuildFailure;
      throw new Failure(
        `${message}A build runs BEGIN blocks and use. Move the work out of them, or raise --begin-timeout.\n`,
        pragmas.file,
        line,
      );
    }
  };
}
