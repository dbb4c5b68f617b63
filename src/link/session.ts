/** What all the compilations of one program share. */
export const session = {
  /** Some code has mentioned `%SIG`, so loops look for signals. */
  signals: false,
  /** False under `--no-optimize`. */
  optimize: true,
  constants: 0,
};
