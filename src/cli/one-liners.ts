const LEADING_SWITCH = /^-(?:[\dalnpwg]+|[\dalnpwg]*[iFC]\S*)$/;
const PROGRAM_SWITCH = /^-[\dalnpwg]*[eE]$/;
/** What can define a sub, load code or catch a signal. `ee` is the modifier of `s///`. */
const NEEDS_THREAD = /\b(?:sub|format|use|no|require|do|eval\w*|SIG)\b|\W[a-z]*e[gimorsux]*e[gimorsux]*\b|\(\?\??\{/;
/** `eval` of a block, or of a whole operand that is a string without variables. Its code is all there to be seen. */
const OPEN_EVAL = /\beval\s*(?:(?=\{)|(?=('[^'\\]*'|"[^"$@]*"|qq?\([^()$@]*\))\s*(?:[;}]|or\b|and\b|$)))/g;
/** One with a name in capitals may be called by perl itself. */
const SMALL_SUB = /\bsub\s+([a-z]\w*)\s*(\{[^{}]*\})/g;
/** Too short for nesting that would fill the main thread's stack. */
const MAX_LENGTH = 500;

/** The words after `-e`, if the program is given there, after switches that load nothing. */
function fromProgram(words: string[]): string[] | undefined {
  const index = words.findIndex((word) => !LEADING_SWITCH.test(word));
  return PROGRAM_SWITCH.test(words[index] ?? "") ? words.slice(index + 1) : undefined;
}

/** Takes the keyword off each sub, if none of them can call one. */
function withoutLeafSubs(program: string): string {
  const subs = [...program.matchAll(SMALL_SUB)];
  const calls = new RegExp(`[&'"#]|->|\\b(?:sort|${subs.map(([, name]) => name).join("|")})\\b`);
  return subs.some(([, , body]) => calls.test(body)) ? program : program.replace(SMALL_SUB, "$2");
}

function needsThread(program: string): boolean {
  const visible = program.replace(OPEN_EVAL, "");
  // An escape in the string of an `eval` could spell any word.
  const spellsLetters = visible !== program && /\\(?:[\dNoLlUuF]|x(?![23][\da-f]|7[b-e]))/.test(program);
  return spellsLetters || NEEDS_THREAD.test(withoutLeafSubs(visible));
}

/**
 * Whether the command line is a one-liner that needs neither a deep stack nor signals. Starting a thread for those takes
 * longer than all the rest of its run. A wrong no costs only that time.
 */
export function isSimpleOneLiner(words: string[]): boolean {
  const rest = fromProgram(words);
  if (!rest || process.env.PERL5OPT) return false;
  const [program = "", next = ""] = rest;
  return program.length < MAX_LENGTH && !needsThread(program) && !/^-./.test(next);
}

/** Whether a simple one-liner may run long enough to repay the tuning of V8. A wrong no costs only speed. */
export function mayLoop(words: string[]): boolean {
  return words.some((word) => /^-\w*[npaF]|\b(?:while|until|for|foreach|map|grep|sort|goto|redo)\b/.test(word));
}

/** Whether a file may be compiled. A wrong no costs a few milliseconds. */
export function mayUseCache(words: string[]): boolean {
  return !fromProgram(words) || words.some((word) => /\b(?:use|require)\b/.test(word));
}
