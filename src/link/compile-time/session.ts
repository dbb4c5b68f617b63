/** What all the compilations of one program share. */
export const session = {
  /** Some code has mentioned `%SIG`, so loops look for signals. */
  signals: false,
  /** False under `--no-optimize`. */
  optimize: true,
  /** How many literals an `overload::constant` handler has replaced. */
  constants: 0,
};

/** A build puts a limit on the time that Perl code may take while it is being compiled. */
export const supervisor: { run?: (action: () => void) => void } = {};

export function supervised(action: () => void): void {
  const { run } = supervisor;
  if (!run) return action();
  supervisor.run = undefined;
  try {
    run(action);
  } finally {
    supervisor.run = run;
  }
}
