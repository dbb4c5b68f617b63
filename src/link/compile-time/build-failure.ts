import * as runtime from "../../../runtime/index.ts";

/** A fault in the Perl being built, with perl's message. */
export class BuildFailure extends Error {
  constructor(
    message: string,
    readonly file: string,
    readonly line: number,
  ) {
    super(message);
  }
}

export function failureFrom(thrown: unknown, path: string): BuildFailure {
  if (thrown instanceof BuildFailure) return thrown;
  runtime.unwindTo(0);
  if (thrown instanceof runtime.Exit)
    return new BuildFailure(`${path} called exit while it was being compiled.\n`, path, 0);
  const place =
    thrown instanceof runtime.PerlException || thrown instanceof runtime.Fatal ? thrown : { file: path, line: 0 };
  return new BuildFailure(runtime.toCharacters(runtime.finalException(thrown)), place.file, place.line);
}
