import { bytesOf, type CharacterSet, tableOf } from "../sets/set.ts";
import { accepts, asSet, MAY_END, startsOf, widthOf } from "../syntax/measure.ts";
import { type Condition, findGroup, findNode, has, type Look, type Node, type Repeat } from "../syntax/tree.ts";
import { isAmbiguous } from "../translate/ambiguity.ts";
import { closedRegister, Op, type Program, Step, UNPREDICTABLE } from "./steps.ts";

const UNBOUNDED = 0x3fffffff;

/** What a node needs to know of those around it. */
interface Surroundings {
  /** Where `(*ACCEPT)` goes: through the ends of the open groups to the end of the pattern or assertion. */
  readonly accept: Step;
  /** The scope of the innermost alternation's branch, for `(*THEN)`. */
  readonly branch?: number;
  /** Whether failing from a position can be remembered, which it cannot if a count or a capture has a say. */
  readonly memoizing: boolean;
}

/** Builds steps from the end of the pattern to its start, so that each knows what follows it. */
class Assembler {
  private readonly steps: Step[] = [];
  private readonly targets = new Map<number, Step>();
  private readonly called = new Set<Node>();
  private readonly fail: Step;
  private registers: number;
  private memos = 0;

  constructor(
    private readonly root: Node,
    private readonly groups: number,
  ) {
    this.registers = closedRegister(groups) + 2;
    this.fail = this.step(Op.Fail, undefined, { starts: 0n });
    findNode(root, (node) => {
      if (node.kind === "recursion") this.called.add(findGroup(root, node.groups[0]) as Node);
      return false;
    });
  }

  program(): Program {
    const { root, steps, fail, targets, groups } = this;
    const end = this.step(Op.Return, this.step(Op.Succeed));
    const memoizing = !has(root, "backreference", "conditional", "recursion", "code", "verb", "scriptRun");
    const entry = this.node(root, end, { accept: end, memoizing }).guarded();
    targets.set(0, entry);
    return { steps, entry, fail, targets, groups, registers: this.registers, memos: this.memos };
  }

  private step(op: Op, next?: Step, fields?: Partial<Step>): Step {
    const step = new Step(op, this.steps.length, next?.starts ?? UNPREDICTABLE);
    this.steps.push(step);
    return Object.assign(step, { next: next ?? step }, fields);
  }

  /** A step whose `other` is a twin that takes over on backtracking. */
  private resumable(op: Op, again: Op, next: Step, fields: Partial<Step>): Step {
    return this.step(op, next, { ...fields, other: this.step(again, next, fields) });
  }

  private registerPair(): number {
    return (this.registers += 2) - 2;
  }

  private split(first: Step, second: Step, step: Step = this.step(Op.Split)): Step {
    return Object.assign(step, {
      next: first.guarded(),
      other: second.guarded(),
      starts: first.starts | second.starts,
    });
  }

  private cut(register: number, next: Step): Step {
    return this.resumable(Op.Cut, Op.CutAgain, next, { register, starts: UNPREDICTABLE });
  }

  private alternation(branches: Node[], next: Step, around: Surroundings): Step {
    const pruned = branches.some((branch) => findNode(branch, (node) => node.kind === "verb" && node.verb === "THEN"));
    const register = pruned ? this.registerPair() : undefined;
    return branches
      .map((branch) => this.node(branch, next, { ...around, branch: register }))
      .map((first) => (register ? this.step(Op.Scope, first, { register }) : first))
      .reduceRight((later, first) => this.split(first, later));
  }

  private group(node: Node & { kind: "group" }, next: Step, around: Surroundings): Step {
    const register = this.registerPair();
    const isCalled = this.called.has(node);
    const close = (after: Step): Step => {
      const leave = isCalled ? this.step(Op.Return, after, { min: node.number, starts: UNPREDICTABLE }) : after;
      return this.step(Op.Close, leave, { register, min: node.number });
    };
    const open = this.step(Op.Open, this.node(node.body, close(next), { ...around, accept: close(around.accept) }), {
      register,
    });
    if (isCalled) this.targets.set(node.number, open);
    return open;
  }

  private star(loop: Repeat, set: CharacterSet, next: Step): Step {
    const fields = {
      set,
      table: tableOf(bytesOf(set)),
      min: loop.min,
      max: Math.min(loop.max, UNBOUNDED),
      starts: startsOf(loop, next.starts),
    };
    if (loop.lazy) return this.resumable(Op.Lazy, Op.LazyAgain, next.guarded(), fields);
    // Giving characters back is of no use if what follows cannot start with one of them.
    const final = (next.starts & (startsOf(loop.body, 0n) | MAY_END)) === 0n;
    return final
      ? this.step(Op.Star, next, { ...fields, other: this.fail })
      : this.resumable(Op.Star, Op.StarAgain, next.guarded(), fields);
  }

  private repeat(loop: Repeat, next: Step, around: Surroundings): Step {
    const { body, min, max, lazy } = loop;
    const set = asSet(body);
    if (set) return this.star(loop, set, next);
    const [shortest, longest] = widthOf(body);
    const choose = (turn: Step, step?: Step): Step =>
      lazy ? this.split(next, turn, step) : this.split(turn, next, step);
    const first =
      min === 0 && max === 1 ? choose(this.node(body, next, around)) : this.loop(loop, next, around, choose);
    // Perl unsets a plain group of fixed length that is repeated no times, whatever an earlier turn captured.
    const unsets =
      min === 0 && body.kind === "group" && shortest > 0 && shortest === longest && !has(body.body, "group");
    return unsets ? this.step(Op.Unset, first, { min: body.number }) : first;
  }

  private loop(loop: Repeat, next: Step, around: Surroundings, choose: (turn: Step, step: Step) => Step): Step {
    const { body, min, max } = loop;
    const starts = startsOf(body, next.starts) | next.starts;
    const mayBeEmpty = widthOf(body)[0] === 0;
    const counted = min > 1 || max !== Infinity;
    const inner = { ...around, memoizing: around.memoizing && !counted };
    const choice = this.step(Op.Split, undefined, { starts });
    const memoized = around.memoizing && max === Infinity && (mayBeEmpty || isAmbiguous(loop));
    const head = memoized ? this.resumable(Op.Memo, Op.MemoAgain, choice, { min: this.memos++ }) : choice;
    if (!counted && !mayBeEmpty) {
      const turn = this.node(body, head, inner);
      choose(turn, choice);
      return min === 0 ? head : turn;
    }
    const register = this.registerPair();
    const test = this.step(Op.LoopTest, head, { register, min, max: Math.min(max, UNBOUNDED) });
    const turn = this.step(Op.LoopTurn, this.node(body, test, inner), { register });
    choose(turn, choice);
    // The turns that are required go straight to the body, and leaving goes straight on.
    test.other = this.step(Op.Split, turn, { other: next });
    return this.step(Op.LoopStart, test, { register, starts: startsOf(loop, next.starts) });
  }

  private look({ behind, negated, body }: Look, yes: Step, no: Step, around: Surroundings): Step {
    const [matched, failed] = negated ? [no, yes] : [yes, no];
    const register = this.registerPair();
    const end = this.cut(register, this.step(Op.Rewind, matched, { register }));
    const inner = { ...around, accept: end, memoizing: around.memoizing && !behind };
    let first = this.node(body, behind ? this.step(Op.Meet, end, { register }) : end, inner);
    if (behind) {
      const [min, max] = widthOf(body, this.root);
      first = this.resumable(Op.Behind, Op.BehindAgain, first, {
        min: accepts(body) ? 0 : min,
        max,
        starts: UNPREDICTABLE,
      });
    }
    const starts = has(body, "code", "verb", "recursion") ? UNPREDICTABLE : yes.starts | no.starts;
    return this.step(Op.Scope, failed === this.fail ? first : this.split(first, failed), { register, starts });
  }

  private conditional(condition: Condition, yes: Step, no: Step, around: Surroundings): Step {
    if (condition.kind === "look") return this.look(condition, yes, no, around);
    return this.step(Op.Test, yes, { node: condition, other: no, starts: UNPREDICTABLE });
  }

  private node(node: Node, next: Step, around: Surroundings): Step {
    switch (node.kind) {
      case "text":
        return this.step(Op.Text, next, { text: node.text, starts: startsOf(node, 0n) });
      case "set":
        return this.step(Op.Set, next, {
          set: node.set,
          table: tableOf(bytesOf(node.set)),
          starts: startsOf(node, 0n),
        });
      case "sequence":
        return node.items.reduceRight((after, item) => this.node(item, after, around), next);
      case "alternation":
        return this.alternation(node.branches, next, around);
      case "group":
        return this.group(node, next, around);
      case "repeat":
        return this.repeat(node, next, around);
      case "atomic": {
        const register = this.registerPair();
        return this.step(Op.Scope, this.node(node.body, this.cut(register, next), around), { register });
      }
      case "scriptRun": {
        const register = this.registerPair();
        return this.step(Op.Scope, this.node(node.body, this.step(Op.ScriptRun, next, { register }), around), {
          register,
        });
      }
      case "look":
        return this.look(node, next, this.fail, around);
      case "conditional":
        return this.conditional(
          node.condition,
          this.node(node.yes, next, around),
          this.node(node.no, next, around),
          around,
        );
      case "anchor":
      case "boundary":
      case "break":
        return this.step(Op.Test, next, { node, other: this.fail });
      case "keep":
        return this.step(Op.Keep, next);
      case "backreference":
      case "folded":
      case "grapheme":
        return this.step(Op.Span, next, { node, starts: UNPREDICTABLE });
      case "recursion":
        return this.step(Op.Call, next, { min: node.groups[0], starts: UNPREDICTABLE });
      case "code":
        return this.resumable(Op.Code, Op.CodeAgain, next, { node, starts: UNPREDICTABLE });
      case "verb": {
        const after = node.verb === "ACCEPT" ? around.accept : node.verb === "FAIL" ? this.fail : next;
        return this.resumable(Op.Verb, Op.VerbAgain, after, {
          node,
          register: around.branch ?? 0,
          starts: UNPREDICTABLE,
        });
      }
    }
  }
}

export function assemble(root: Node, groups: number): Program {
  return new Assembler(root, groups).program();
}
