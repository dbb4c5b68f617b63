/** One `my`, `state` or `our` declaration. Every mention of the variable shares this object. */
export interface Binding {
  /** Tells it from the unit's other bindings, the same way each time that the unit is parsed. */
  number: number;
  sigil: "$" | "@" | "%" | "&";
  name: string;
  declarator: "my" | "state" | "our";
  /** The package that an `our` name stands for. */
  package?: string;
  /** The class in `my Dog $spot`. */
  class?: string;

  /** It lies around a string eval, in a scope that is not running. */
  unavailable?: boolean;
  /** It is a `foreach` variable without `my`, and takes the place of this one. */
  borrows?: Binding;
  /** The prototype of a lexical sub. */
  prototype?: string;
}
