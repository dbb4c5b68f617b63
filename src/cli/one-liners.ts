const LEADING_SWITCH = /^-(?:[\dalnpwg]+|[\dalnpwg]*[iFC]\S*)$/;
const PROGRAM_SWITCH = /^-[\dalnpwg]*[eE]$/;
/** What can define a sub, load code or catch a signal. `ee` is the modifier of `s///`. */
const NEEDS_THREAD = /\b(?:sub|format|use|no|require|do|eval\w*|SIG)\b|\W[a-z]*e[gimorsux]*e[gimorsux]*\b|\(\?\??\{/;
/** Too short for nesting that would fill the main thread's stack. */
const MAX_LENGTH = 500;

/** The words after `-e`, if the program is given there, after switches that load nothing. */
function fromProgram(words: string[]): string[] | undefined {
  const index = words.findIndex((word) => !LEADING_SWITCH.test(word));
  return PROGRAM_SWITCH.test(words[index] ?? "") ? words.slice(index + 1) : undefined;
}

/**
 * Whether the command line is a one-liner that needs neither a deep stack nor signals. Starting a thread for those takes
 * longer than all the rest of its run. A wrong no costs only that time.
 */
export function isSimpleOneLiner(words: string[]): boolean {
  const rest = fromProgram(words);
  if (!rest || process.env.PERL5OPT) return false;
  const [program = "", next = ""] = rest;
  return program.length < MAX_LENGTH && !NEEDS_THREAD.test(program) && !/^-./.test(next);
}

/** Whether a simple one-liner may run long enough to repay the tuning of V8. A wrong no costs only speed. */
export function mayLoop(words: string[]): boolean {
  return words.some((word) => /^-\w*[npaF]|\b(?:while|until|for|foreach|map|grep|sort|goto|redo)\b/.test(word));
}

/** Whether a file may be compiled. A wrong no costs a few milliseconds. */
export function mayUseCache(words: string[]): boolean {
  return !fromProgram(words) || words.some((word) => /\b(?:use|require)\b/.test(word));
}
