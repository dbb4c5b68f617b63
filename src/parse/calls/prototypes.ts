/** Prototypes as data: what each argument must be, and how a call without parentheses parses. */

export interface Prototype {
  /** One for each argument: `$`, `_`, `@`, `%`, `&`, `*`, `+`, `\@` and its kin, or `\[...]`. */
  slots: string[];
  required: number;
  /** How many arguments make `$_` the next: those before a `_` that no `;` cuts off. */
  topicAfter: number;
  /** Without parentheses, a call takes nothing, one operand or a list. */
  arity: "none" | "unary" | "list";
  wellFormed: boolean;
}

const SLOT = /\\\[[^\]]*\]|\\?./g;
const WELL_FORMED = /^(?:[$@%&*+;]|_(?=[;@%]|$)|\\[$@%&*]|\\\[[$@%&*]+\])*$/;
const UNARY = /^;*(?:[$_*+]|\\.|\\\[[^\]]*\])$/;

const parsed = new Map<string, Prototype>();

export function prototypeOf(written: string): Prototype {
  let prototype = parsed.get(written);
  if (!prototype) {
    const text = written.replace(/\s+/g, "");
    const marks = text.match(SLOT) ?? [];
    const firstOptional = marks.findIndex((mark) => ";_@%".includes(mark));
    const slots = marks.filter((mark) => mark !== ";");
    prototype = {
      slots,
      topicAfter: text.includes(";_") ? -1 : slots.indexOf("_"),
      required: firstOptional < 0 ? marks.length : firstOptional,
      arity: text === "" ? "none" : UNARY.test(text) ? "unary" : "list",
      wellFormed: WELL_FORMED.test(text),
    };
    parsed.set(written, prototype);
  }
  return prototype;
}

export function isSlurpy(slot: string | undefined): boolean {
  return slot === "@" || slot === "%";
}
