import { NAME, NAME_TOKEN, type Source } from "./source.ts";

/** A token outside the root element. A `word` is a name or a keyword, perhaps with a quantifier. */
export interface Token {
  readonly kind: "space" | "opener" | "literal" | "word" | "parameter" | "punctuation";
  readonly text: string;
  /** Where it starts in the source of its declaration, or where the reference to its entity does. */
  readonly at: number;
}

function requireNext(source: Source, allowed: string): void {
  if (source.isAtEnd && source.isFinal) return;
  if (!`${allowed} \t\r\n`.includes(source.peek())) source.fail("invalidToken");
}

function opener(source: Source): Token["kind"] {
  source.expect("<");
  if (source.peek() !== "!") {
    source.take(NAME);
    return "opener";
  }
  source.position++;
  if (source.match(/\[/y)) return "punctuation";
  source.take(/[A-Za-z]+/y);
  requireNext(source, "%");
  return "opener";
}

function scan(source: Source): Token["kind"] {
  const first = source.peek();
  if (source.skipSpace()) return "space";
  if (first === "<") return opener(source);
  if (first === '"' || first === "'") {
    source.position++;
    source.until(first);
    source.position++;
    requireNext(source, ">%[");
    return "literal";
  }
  if (first === "%" && source.peek(1) > " ") {
    source.reference();
    return "parameter";
  }
  if (!source.isFinal && (first === ")" || first === "]")) source.peek(first === "]" && source.peek(1) === "]" ? 2 : 1);
  if (source.match(/\]\]>|\)[?*+]?|[%,|([\]>]/y)) return "punctuation";
  source.match(/#/y);
  if (!source.match(NAME_TOKEN) && source.peek()) source.fail("invalidToken");
  if (!source.match(/[?*+]/y)) requireNext(source, ">),|[%");
  return "word";
}

export function prologToken(source: Source): Token {
  const at = source.position;
  const kind = scan(source);
  return { kind, text: source.text.slice(at, source.position), at };
}
