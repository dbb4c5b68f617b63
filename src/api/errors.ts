/** A fault in the Perl being compiled. The message is perl's. */
export class PerlCompileError extends Error {
  override readonly name = "PerlCompileError";

  constructor(
    message: string,
    readonly file: string,
    /** 0 when the fault has no line. */ readonly line: number,
  ) {
    super(message);
  }
}
