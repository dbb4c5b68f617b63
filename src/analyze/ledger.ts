import type { Binding, Expression, Subroutine, Variable } from "../ast/index.ts";
import type { ValueType } from "../builtins/index.ts";
import { type Facts, newVariable, type Use, type VariableFacts } from "./facts.ts";

interface Enclosure {
  sub: Subroutine | undefined;
  /** A named sub or a phase block, made once when the unit is compiled. */
  early: boolean;
  /** The labels of the loops around the current node. */
  loops: string[][];
}

/** Enters each declaration and use of a variable in the facts, as a walk of the tree meets it. */
export class Ledger {
  protected readonly enclosures: Enclosure[] = [{ sub: undefined, early: false, loops: [] }];
  /** Counts what may change a variable by another name, to tell whether a loop's body does any of it. */
  stores = 0;
  topicWrites = 0;
  readonly writes = new Map<Binding, number>();

  constructor(readonly facts: Facts) {}

  get enclosure(): Enclosure {
    return this.enclosures[this.enclosures.length - 1];
  }

  variable(binding: Binding): VariableFacts {
    let facts = this.facts.variables.get(binding);
    if (!facts) {
      facts = newVariable(binding);
      this.facts.variables.set(binding, facts);
    }
    return facts;
  }

  declare(binding: Binding): VariableFacts {
    const { sub, loops } = this.enclosure;
    const repeated =
      binding.declarator === "my" && (sub !== undefined || loops.some((labels) => !labels.includes("{}")));

    return Object.assign(this.variable(binding), { owner: sub, declared: true, repeated });
  }

  /** Notes the closures between a use of a variable and its declaration. A string eval's closure does not hold it. */
  reach(binding: Binding, held: boolean): VariableFacts {
    const facts = this.variable(binding);
    for (let depth = this.enclosures.length - 1; depth > 0; depth--) {
      const { sub, early } = this.enclosures[depth];
      if (sub === facts.owner || !sub) break;
      facts.captured = true;
      if (early) {
        facts.early = true;
        break;
      }
      if (held) this.facts.captures.set(sub, (this.facts.captures.get(sub) ?? new Set()).add(facts));
    }
    return facts;
  }

  use(node: Variable, use: Use, source: Expression | ValueType): void {
    // An lvalue sub may return any variable that it mentions.
    if (use === "read" && node.binding && this.enclosure.sub?.attributes.includes("lvalue")) use = "alias";
    const modifies = use === "write" || use === "alias";
    if (modifies || (use === "vivify" && !(node.binding && node.sigil === "$"))) this.facts.changed.add(node);
    if (!node.binding) {
      if (modifies || use === "vivify") this.stores++;
      if (node.sigil === "$" && (use === "pass" || use === "alias")) this.facts.lentGlobals.add(node.name);
      this.facts.switchesWarnings ||= modifies && node.name === "main::\x17";
      if (node.name !== "main::_") return;
      if (modifies && node.sigil !== "@") this.topicWrites++;
      if ((modifies || use === "vivify") && node.sigil === "@" && this.enclosure.sub)
        this.facts.argumentWriters.add(this.enclosure.sub.name);
      return;
    }
    const facts = this.reach(node.binding, true);
    if (use === "read") return;
    facts.lendsElements ||= use === "pass" || use === "alias";
    if (node.sigil !== "$" && (use === "vivify" || use === "alias")) this.stores++;
    // The variable of a loop is another name for its item.
    if (node.sigil === "$" && modifies && this.facts.loopVariables.has(node.binding)) this.stores++;
    facts.sources.push(use === "write" ? source : "any");
    facts.written ||= modifies || use === "vivify";
    if (modifies) this.writes.set(node.binding, (this.writes.get(node.binding) ?? 0) + 1);
    facts.aliased ||= use === "pass" || use === "alias" || this.enclosure.sub?.attributes.includes("lvalue") === true;
  }
}
