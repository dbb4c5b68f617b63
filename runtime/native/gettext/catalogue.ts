import { ENGLISH_RULE, type PluralRule, parsePluralRule } from "./plural-forms.ts";

/** What a `.mo` file holds. */
export interface Catalogue {
  /** The forms of each translation, as bytes, by the singular of its original. */
  messages: Map<string, string[]>;
  charset: string | undefined;
  plural: PluralRule;
}

const MAGIC = 0x950412de;
const HEADER_SIZE = 20;

/** Undefined for bytes that are no such file. */
export function parseCatalogue(bytes: string): Catalogue | undefined {
  const order = bytes.charCodeAt(0) === MAGIC >>> 24 ? [0, 1, 2, 3] : [3, 2, 1, 0];
  const word = (offset: number): number => order.reduce((sum, at) => sum * 256 + bytes.charCodeAt(offset + at), 0);
  if (bytes.length < HEADER_SIZE || word(0) !== MAGIC) return undefined;
  const [count, originals, translations] = [word(8), word(12), word(16)];
  if (Math.max(originals, translations) + 8 * count > bytes.length) return undefined;
  // An entry of either table is a length and an offset.
  const forms = (entry: number): string[] => bytes.slice(word(entry + 4), word(entry + 4) + word(entry)).split("\0");
  const messages = new Map<string, string[]>();
  for (let index = 0; index < count; index++)
    messages.set(forms(originals + 8 * index)[0], forms(translations + 8 * index));
  const header = messages.get("")?.[0] ?? "";
  const plural = parsePluralRule(/\bplural=([^;\n]*)/.exec(header)?.[1] ?? "") ?? ENGLISH_RULE;
  return { messages, charset: /\bcharset=(\S+)/.exec(header)?.[1], plural };
}
