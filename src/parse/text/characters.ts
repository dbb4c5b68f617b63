/** Character classes of Perl's source, and its encodings. */
import { encodeUtf8 } from "../../../runtime/encodings/utf8.ts";

const WORD_START = 1;
const DIGIT = 2;
const SPACE = 4;

const CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[A-Za-z_]/.test(character)) return WORD_START;
  return /\d/.test(character) ? DIGIT : /\s/.test(character) ? SPACE : 0;
});

export function isWordStart(code: number): boolean {
  return code < 128 && CLASSES[code] === WORD_START;
}

export function isWordCharacter(code: number): boolean {
  return code < 128 && (CLASSES[code] & (WORD_START | DIGIT)) !== 0;
}

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

export function isSpace(code: number): boolean {
  return code < 128 && CLASSES[code] === SPACE;
}

export function isLetter(code: number): boolean {
  return isWordStart(code) && code !== 95;
}

/** Whether `character` is one of `set`. The empty string, which stands for the end of the text, never is. */
export function isOneOf(character: string, set: string): boolean {
  return character !== "" && set.includes(character);
}

/** What a sticky `pattern` matches at `at`. */
export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** The offset of the first character from `at` on that is neither a space nor a tab. */
export function afterBlanks(text: string, at: number): number {
  let end = at;
  for (; end < text.length; end++) {
    const code = text.charCodeAt(end);
    if (code !== 32 && code !== 9) break;
  }
  return end;
}

/** The offset of the newline that ends the line at `at`, or of the end of the text. */
export function endOfLine(text: string, at: number): number {
  const newline = text.indexOf("\n", at);
  return newline < 0 ? text.length : newline;
}

/** The UTF-8 form of a file saved as UTF-16, which perl knows by its byte-order mark or by its zero bytes. */
export function transcodeUtf16(bytes: string): string | undefined {
  const little = /^(?:\xff\xfe|[^\0]\0[^\0]\0)/.test(bytes);
  if (!little && !/^(?:\xfe\xff|\0[^\0]\0[^\0])/.test(bytes)) return undefined;
  const decoder = new TextDecoder(little ? "utf-16le" : "utf-16be");
  return encodeUtf8(decoder.decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0))));
}

export function upperHex(code: number | bigint, width = 0): string {
  return code.toString(16).toUpperCase().padStart(width, "0");
}
