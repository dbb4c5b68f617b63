// Node rearranges signals as it starts. This puts back what a Perl program can tell.

import { fs } from "./bridge.ts";

/** Every start comes here, and Node reads UTF-8 much sooner than anything else. */
function aboutProcess(pid: number, file: string): string {
  try {
    return fs().readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return "";
  }
}

/** Node has forgotten by now that SIGHUP was ignored, so this looks for what else `nohup` leaves behind. */
export function isUnderNohup(): boolean {
  const parent = (file: string): string => aboutProcess(process.ppid, file);
  // A shell tells a command its own path in `_`. Where the parent has the same, it is about the parent.
  const isNamed = /\bnohup$/.test(process.env._ ?? "") && !/\0_=[^\0]*nohup\0/.test(parent("environ"));
  // In the place of a terminal, `nohup` opens an input that cannot be read.
  const hasNoInput = /^flags:.*1$/m.test(aboutProcess(process.pid, "fdinfo/0"));
  return isNamed || hasNoInput || /^SigIgn:.*[13579bdf]$/m.test(parent("status"));
}

function ignore(): void {}

/** For the main thread. Listening and then ceasing to gives SIGUSR1, which would open the debugger, its default action. */
export function restoreSignals(): void {
  process.on("SIGUSR1", ignore).off("SIGUSR1", ignore);
  if (isUnderNohup()) process.on("SIGHUP", ignore);
}
