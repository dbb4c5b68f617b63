/** What all the compilations of one program share. */
export const session = {
  /** Some code has mentioned `%SIG`, so loops look for signals. */
  signals: false,
  constants: 0,
};
