import { involvesPosition, isNamed, unwrap } from "../ast/forms.ts";
import type { Binding, Block, Expression, Foreach, ListTransform, Subroutine, Variable } from "../ast/index.ts";
import { isArguments } from "./arguments.ts";
import { flatten } from "./arity.ts";
import type { Callees } from "./callees.ts";
import type { Facts } from "./facts.ts";
import { narrow } from "./narrow.ts";
import type { Program } from "./program.ts";
import { parametersOf } from "./topics.ts";
import { contains, type Node } from "./walk.ts";

// A loop can take the values of an array's elements, and spare them their cells, if none changes while its body runs.

/** Those that `map`, `sort` and their kin make stand for elements. */
const TOPIC = /::[_ab]$/;

/** Which loops of a closed program are steady in that sense. `facts` are those found without knowing that. */
export class Steadiness {
  /** The subs that change no element of an array that exists when they are called. */
  private readonly sparing: Set<Subroutine>;
  /** Whether the text of a body shows all that it can do to an element. */
  private readonly isTraceable: boolean;
  private readonly trusted = new Set<Binding>();
  private readonly lenders = new Set<Binding>();

  constructor(
    subs: Subroutine[],
    private readonly program: Program,
    private readonly callees: Callees,
    private readonly facts: Facts,
  ) {
    this.sparing = new Set(subs);
    narrow(this.sparing, ({ body }) => this.spares(body as Block));
    this.isTraceable = !program.keepsArguments && (!program.hasHandlers || this.sparing.size === subs.length);
  }

  /** Whether changing the variable may change an element of another array, or of `listed`. */
  private sharesWithArray({ sigil, name, binding }: Variable, listed?: Expression): boolean {
    const { globs, namesScalars } = this.program;
    if (sigil === "%") return false;
    if (sigil === "$")
      return (
        this.facts.loopVariables.has(binding ?? name) ||
        (!binding && (TOPIC.test(name) || namesScalars || globs.mentioned.has(name)))
      );
    const array = binding && this.facts.variables.get(binding);
    // A sub may be called from a loop over any array that it can see.
    return (
      !array || array.lendsElements || (listed ? "binding" in listed && listed.binding === binding : array.captured)
    );
  }

  private spares(body: Node, listed?: Expression): boolean {
    const harmless = new Set<Node>();
    return !contains(body, (node) => {
      switch (node.kind) {
        case "Declaration":
        case "Local":
          // These make new variables.
          if (node.kind === "Local" || node.declarator === "my")
            for (const item of flatten([node.target])) harmless.add(item);
          return false;
        case "Builtin":
          if (/^(?:push|unshift|shift|pop)$/.test(node.name)) harmless.add(node.arguments[0]);
          return node.name === "write";
        case "Match": {
          // The position belongs to the element.
          const subject = unwrap(node.subject);
          const isShared = subject.kind !== "Variable" || this.sharesWithArray(subject);
          return isShared && involvesPosition(node.pattern);
        }
        case "Sort":
          return node.comparator !== undefined && node.comparator.kind !== "Block";
        case "Call":
        case "MethodCall":
          return !this.callees.reachesOnly(node, (sub) => this.sparing.has(sub));
        case "Variable":
          return this.facts.changed.has(node) && !harmless.has(node) && this.sharesWithArray(node, listed);
        case "Dereference":
          return this.facts.changed.has(node) && !harmless.has(node) && node.sigil !== "%";
        default:
          return false;
      }
    });
  }

  /** Whether nothing but the loop itself can get at the elements of the array. */
  private isOutOfReach(body: Node, list: Expression, { aliasing }: Facts): boolean {
    const binding = list.kind === "Variable" ? list.binding : undefined;
    if (!binding || this.facts.variables.get(binding)?.captured !== false || this.lenders.has(binding)) return false;
    this.trusted.add(binding);
    const harmless = new Set<Node>();
    return !contains(body, (node) => {
      if (node.kind === "Foreach" && !aliasing.has(node)) harmless.add(unwrap(node.list));
      return node.kind === "Variable" && node.binding === binding && !harmless.has(node);
    });
  }

  /** `facts` are those being found. */
  isSteady(loop: Foreach | ListTransform, facts: Facts): boolean {
    const isForeach = loop.kind === "Foreach";
    const [list, ...more] = (isForeach ? [loop.list] : loop.items).map(unwrap);
    const binding = isForeach ? loop.variables[0].binding : parametersOf(loop)[0];
    if (!list || more.length > 0 || !isNamed(list, "@") || isArguments(list) || (isForeach && loop.continuation))
      return false;
    if (binding && this.facts.variables.get(binding)?.captured) return false;
    const isSpared = this.isTraceable && this.spares(loop.body, list);
    return isSpared || (binding !== undefined && this.isOutOfReach(loop.body, list, facts));
  }

  /** Whether an array was wrongly taken to be out of reach in finding these facts. It will not be again. */
  trustedTooMuch({ variables }: Facts): boolean {
    for (const binding of this.trusted) if (variables.get(binding)?.lendsElements) this.lenders.add(binding);
    return this.lenders.size > 0;
  }
}
