// The state of the analysis: the heap, and what has been seen of each node.

import type { AnyNode, Program } from "acorn";
import { type Atom, mayBeFalse, mayBeTrue, type Thing, type Value } from "./atoms.ts";
import type { ClassFacts } from "./classes.ts";
import { Heap } from "./heap.ts";
import { Scopes } from "./scopes.ts";
import type { Solver } from "./solver.ts";

/** What has been seen of a node that may run, over all the ways to get there. */
export class Fact {
  mayBeTrue = false;
  mayBeFalse = false;
  hasEffects = false;
  /** The only atom that it has been, or null if there were several. */
  only: Atom | null | undefined = undefined;

  note(value: Value): void {
    if (this.only === null && this.mayBeTrue && this.mayBeFalse) return;
    for (const atom of value) {
      this.only = this.only === undefined || this.only === atom ? atom : null;
      this.mayBeTrue ||= mayBeTrue(atom);
      this.mayBeFalse ||= mayBeFalse(atom);
    }
  }
}

export class Flow {
  readonly scopes: Scopes;
  readonly heap: Heap;
  readonly solver: Solver;
  readonly facts = new Map<AnyNode, Fact>();
  readonly classes = new Map<Atom, ClassFacts>();
  readonly natives = new Map<string, Value>();
  /** Counts what has been seen to do more than give a value. */
  effects = 0;
  /** The prototype of the class whose static block is running, at which nothing has looked yet. */
  defining: Thing | undefined;

  constructor(program: Program, useFreely: (flow: Flow, thing: Thing) => void) {
    this.scopes = new Scopes(program);
    this.heap = new Heap((thing) => useFreely(this, thing));
    this.solver = this.heap.solver;
  }

  reach(node: AnyNode): Fact {
    let fact = this.facts.get(node);
    if (!fact) this.facts.set(node, (fact = new Fact()));
    return fact;
  }

  /** Notes what a node gave. `effects` is their count before it. */
  note(node: AnyNode, value: Value, effects: number): void {
    const fact = this.reach(node);
    fact.note(value);
    if (this.effects !== effects) fact.hasEffects = true;
  }
}
