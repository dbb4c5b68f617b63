import { processes } from "../../host/platform.ts";
import { lineage } from "../../host/posix/lineage.ts";
import { chdir, chmod, chown, link, mkdir, rename, rmdir, umask, unlink, utime } from "../../io/files/files.ts";
import { stat } from "../../io/files/stat.ts";
import { handleIn } from "../../io/handles/handle.ts";
import { standardError, standardInput, standardOutput } from "../../io/handles/standard.ts";
import { getpgrp, getppid, system, wait, waitpid } from "../../io/processes/processes.ts";
import { alarm, sleep } from "../../io/processes/signals.ts";
import { readline } from "../../io/reading/readline.ts";
import { getgrgid, getgrnam, getlogin, getpwnam, getpwuid } from "../../io/system/users.ts";
import { gmtime, localtime, time } from "../../io/time/time.ts";
import { getc } from "../../io/transfers.ts";
import { power } from "../../ops/arithmetic.ts";
import { exit } from "../../ops/exceptions.ts";
import { abs, atan2, cos, exp, log, sin, sqrt } from "../../ops/numbers.ts";
import { printf } from "../../ops/printf.ts";
import { sprintf } from "../../ops/sprintf.ts";
import { phaseBlocks } from "../../program/phases.ts";
import { defineNatives } from "../../symbols/subs.ts";
import { toInteger } from "../../values/convert.ts";
import { hooks } from "../../values/hooks.ts";
import { type Context, type Result, SCALAR, type Value } from "../../values/value.ts";

// The functions of POSIX that are Perl's own under another name, or with C's order of arguments.

const PLAIN: Record<string, (first: Value, second: Value) => Value> = {
  abs,
  alarm,
  atan2,
  chdir,
  cos,
  exit,
  exp,
  getlogin,
  getpgrp,
  getppid,
  link,
  log,
  mkdir,
  rename,
  rmdir,
  sin,
  sqrt,
  time,
  umask,
  wait,
  waitpid,
};

const WITH_CONTEXT: Record<string, (context: Context, operand: Value) => Result> = {
  getgrgid,
  getgrnam,
  getpwnam,
  getpwuid,
  gmtime,
  localtime,
  stat,
};

/** Leaves without END blocks and destructors, and drops what the standard handles have not written. */
function exitAtOnce(status: Value): never {
  if (lineage.hasForked) processes.exit(toInteger(status));
  phaseBlocks.END.length = 0;
  hooks.destroy = hooks.destroyAll = undefined;
  for (const symbol of [standardOutput, standardError]) {
    const stream = handleIn(symbol)?.stream;
    stream?.settle?.();
    if (stream) stream.output = "";
  }
  exit(status);
}

export function defineBuiltIns(): void {
  for (const [name, run] of Object.entries(PLAIN))
    defineNatives("POSIX", { [name]: ([first, second]) => run(first, second) });
  for (const [name, run] of Object.entries(WITH_CONTEXT))
    defineNatives("POSIX", { [name]: ([operand], context) => run(context, operand) });
  defineNatives("POSIX", {
    chmod,
    chown,
    system,
    unlink,
    _exit: ([status]) => exitAtOnce(status),
    pow: ([base, exponent]) => power(base, exponent),
    remove: ([path]) => toInteger(unlink([path])) || rmdir(path),
    utime: ([path, accessed, modified]) => utime([accessed, modified, path]),
    sleep: ([seconds]) => toInteger(seconds) - toInteger(sleep(seconds)),
    printf: (values) => printf(standardOutput, values),
    sprintf: ([template, ...values]) => sprintf(template, values),
    getc: ([handle]) => getc(handle),
    getchar: () => getc(standardInput),
    gets: () => readline(SCALAR, standardInput),
  });
}
