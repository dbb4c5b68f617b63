import { toCharacters, toText } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import type { HashValue } from "../../values/hash.ts";
import type { Scalar } from "../../values/scalar.ts";
import { charactersOf, joinTexts, textLike } from "../../values/text.ts";
import { type Context, LIST, type Value, VOID } from "../../values/value.ts";
import { checkSize, decodeJson } from "./decoder.ts";
import { type Options, TOO_DEEP } from "./options.ts";

/** How far the buffered text has been looked through for the end of a value. */
interface Progress {
  position: number;
  depth: number;
  /** A value ends at `position`, but could not be decoded. */
  isComplete?: boolean;
}

const progress = new WeakMap<HashValue, Progress>();

/** A whole string, a whole comment, a bracket, white space, or a run of anything else. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|#[^\n]*\n|[[\]{}]|[ \t\r\n]+|[^"#[\]{} \t\r\n]+/sy;
const TOKEN_WITH_APOSTROPHES = /(["'])(?:(?!\1)[^\\]|\\.)*\1|#[^\n]*\n|[[\]{}]|[ \t\r\n]+|[^"'#[\]{} \t\r\n]+/sy;

function buffer(fields: HashValue): Scalar {
  return fields.cell("incr_text");
}

/** Moves on to the end of the first value, and says whether all of it has arrived. */
function findEnd(text: string, state: Progress, options: Options): boolean {
  const pattern = options.has("allow_singlequote") ? TOKEN_WITH_APOSTROPHES : TOKEN;
  for (;;) {
    pattern.lastIndex = state.position;
    const token = pattern.exec(text)?.[0];
    if (token === undefined) return false;
    state.position += token.length;
    if (token === "[" || token === "{") state.depth++;
    else if (token === "]" || token === "}") state.depth--;
    if (state.depth > options.maxDepth) fail(TOO_DEEP);
    if (state.depth <= 0 && !/^[ \t\r\n#]/.test(token)) return true;
  }
}

/** Drops the start of the buffer, and with it what was known of it. */
function discard(fields: HashValue, length: number): void {
  const text = toText(buffer(fields).get() ?? "");
  buffer(fields).set(textLike(text, charactersOf(text).slice(length)));
  progress.delete(fields);
}

export function parseIncrement(options: Options, addition: Value, context: Context, decode = decodeJson): Value[] {
  const { fields } = options;
  const cell = buffer(fields);
  cell.set(joinTexts(toText(cell.get() ?? ""), toText(addition ?? "")));
  const values: Value[] = [];
  while (context !== VOID && (context === LIST || values.length === 0)) {
    const text = toCharacters(cell.get());
    const state = progress.get(fields) ?? { position: 0, depth: 0 };
    progress.set(fields, state);
    const isComplete = (state.isComplete ||= findEnd(text, state, options));
    checkSize(options, text.slice(0, state.position));
    if (!isComplete) {
      if (state.depth === 0 && /^[ \t\r\n]*$/.test(text)) discard(fields, text.length);
      break;
    }
    const [value, consumed] = decode(options, text, true);
    values.push(value);
    discard(fields, consumed.length);
  }
  return values;
}

export function incrementalText(fields: HashValue, cannot = "cannot"): Scalar {
  if (progress.get(fields)?.position)
    fail(`incr_text ${cannot} be called when the incremental parser already started parsing`);
  return buffer(fields);
}

export function skipIncrement(fields: HashValue): void {
  discard(fields, progress.get(fields)?.position ?? 0);
}

export function resetIncrement(fields: HashValue): void {
  buffer(fields).set(undefined);
  progress.delete(fields);
}
