/** An option that Node takes any text for, which carries a few numbers over a restart and leaves the environment alone. */
export const RESTART_OPTION = "--conditions=pl2js-fork:";

/** Whether it had written, the size of the stack, its former limit, and a descriptor with input. Undefined unless the process was started to fork. */
export function restartState(): string[] | undefined {
  return process.execArgv
    .find((word) => word.startsWith(RESTART_OPTION))
    ?.slice(RESTART_OPTION.length)
    .split(",");
}

export function isStartedToFork(): boolean {
  return restartState() !== undefined;
}

export function hasWrittenBeforeRestart(): boolean {
  return restartState()?.[0] === "true";
}

export const lineage = { isForkedChild: false };
