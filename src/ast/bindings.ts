/** One `my`, `state` or `our` declaration. Every mention of the variable shares this object. */
export interface Binding {
  sigil: "$" | "@" | "%" | "&";
  name: string;
  declarator: "my" | "state" | "our";
  /** The package that an `our` name stands for. */
  package?: string;
  /** The prototype of a lexical sub. */
  prototype?: string;
}
