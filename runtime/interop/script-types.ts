/** The world of one run of a script. Strings are given to it as UTF-8. */
export interface ScriptOptions {
  /** `@ARGV` */
  args?: string[];
  stdin?: string | Uint8Array;
  /** All of `%ENV`. */
  env?: Record<string, string>;
  /** The files that exist, by path. The current folder is `/`. */
  files?: Record<string, string | Uint8Array>;
  /** Is given the output as it is written. */
  stdout?(text: string): void;
  stderr?(text: string): void;
  /** False leaves the output out of the result, so that it takes no memory. */
  collect?: boolean;
}

export interface ScriptResult {
  status: number;
  /** Decoded as UTF-8. */
  stdout: string;
  stderr: string;
  stdoutBytes: Uint8Array;
  /** Every file as the script left it, by its path from `/`. */
  files: Record<string, Uint8Array>;
}
