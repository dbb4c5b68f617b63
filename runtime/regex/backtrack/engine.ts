import { restore, saveMark } from "../../symbols/local.ts";
import { temporary } from "../../values/lifetime.ts";
import { temporaryCell } from "../../values/scalar.ts";
import type { Text } from "../../values/value.ts";
import { scanned } from "../last-match.ts";
import type { Engine, Match, Regex } from "../regex.ts";
import { splitsPair } from "../subject.ts";
import { accepts, WIDE, widthOf } from "../syntax/measure.ts";
import { childrenOf, findNode, has, itemsOf, type Node, sequence } from "../syntax/tree.ts";
import { maskClass } from "../translate/set-source.ts";
import { assemble } from "./assemble.ts";
import { resultCell, settle } from "./code-blocks.ts";
import { Machine, type Postponed } from "./machine.ts";
import { LOCALS, type Program, RESULT } from "./steps.ts";
import { reportVerbs } from "./verbs.ts";

/** A machine whose stack grew beyond this is not kept for the next search. */
const MAX_KEPT_STACK = 1 << 16;

/** What every match goes through, in order. */
function spineOf(node: Node): Node[] {
  return itemsOf(node).flatMap((item) =>
    item.kind === "group" || item.kind === "atomic" ? spineOf(item.body) : [item],
  );
}

/** The longest text that every match contains, and the text that the subject must end with. */
function requiredTexts(spine: Node[]): [longest: string, final: string] {
  let longest = "";
  let final = "";
  let text = "";
  for (const item of spine) {
    if (item.kind === "text") text += item.text;
    else if (item.kind === "anchor" && (item.place === "end" || item.place === "finalNewline")) final = text;
    else if (widthOf(item)[1] > 0 || item.kind === "verb") text = "";
    if (text.length > longest.length) longest = text;
  }
  return [longest, final];
}

function isPosition(node: Node): boolean {
  return node.kind === "anchor" && node.place === "position";
}

/** The most characters that a match can take before it comes to a `\G`; 0 if there is none. */
function leadOf(node: Node): number {
  if (!findNode(node, isPosition) || (node.kind === "look" && node.behind)) return 0;
  if (node.kind !== "sequence") return Math.max(0, ...childrenOf(node).map(leadOf));
  const last = node.items.findLastIndex((item) => findNode(item, isPosition));
  return widthOf(sequence(node.items.slice(0, last)))[1] + leadOf(node.items[last]);
}

/** Runs any pattern, on our own machine. */
export class BacktrackingEngine implements Engine {
  readonly program: Program;
  private readonly shortest: number;
  private readonly required: string;
  private readonly final: string;
  private readonly anchoredAtStart: boolean;
  /** How many characters come before `\G`: the least and the most, if every match goes through it. */
  private readonly beforePosition: readonly [number, number] | undefined;
  private readonly lead: number;
  private readonly hasCode: boolean;
  private readonly hasVerbs: boolean;
  /** Finds a character that a match can start with. */
  private candidates: RegExp | undefined = undefined;
  private idle: Machine | undefined = undefined;

  constructor(
    root: Node,
    groups: number,
    private readonly postponed: Postponed,
  ) {
    const spine = accepts(root) ? [] : spineOf(root);
    const position = spine.findIndex(isPosition);
    this.program = assemble(root, groups);
    this.shortest = accepts(root) ? 0 : widthOf(root)[0];
    [this.required, this.final] = requiredTexts(spine);
    this.anchoredAtStart = spine[0]?.kind === "anchor" && spine[0].place === "start";
    this.beforePosition = position < 0 ? undefined : widthOf(sequence(spine.slice(0, position)));
    this.lead = leadOf(root);
    this.hasCode = has(root, "code");
    this.hasVerbs =
      findNode(root, (node) => node.kind === "verb" && (node.verb !== "FAIL" || node.name !== undefined)) !== undefined;
  }

  search(regex: Regex, subject: Text, from: number, anchor: number, advance: boolean): Match | undefined {
    const machine = this.idle ?? new Machine(this.program, regex, this.postponed);
    this.idle = undefined;
    machine.prepare(regex, subject, anchor, advance ? from + 1 : from);
    machine.forgetFailures();
    const match = this.hasCode ? this.scanWithCode(machine, from) : this.scan(machine, from);
    if (machine.stack.length <= MAX_KEPT_STACK) this.idle = machine;
    return match;
  }

  private scanWithCode(machine: Machine, from: number): Match | undefined {
    const mark = saveMark();
    const earlier = temporary(resultCell().get());
    machine.registers[LOCALS] = mark;
    machine.registers[RESULT] = machine.keep(earlier);
    machine.height = 0;
    machine.topic = temporary(scanned.cell) ?? temporaryCell(machine.subject);
    try {
      const match = this.scan(machine, from);
      settle(machine);
      return match;
    } finally {
      restore(mark);
    }
  }

  private nextCandidate(characters: string, from: number): number {
    const { starts } = this.program.entry;
    this.candidates ??= new RegExp(maskClass(starts) + (starts & WIDE ? "|[^\\0-\\xff]" : ""), "g");
    this.candidates.lastIndex = from;
    return this.candidates.test(characters) ? this.candidates.lastIndex - 1 : characters.length + 1;
  }

  private scan(machine: Machine, from: number): Match | undefined {
    const { characters, anchor } = machine;
    const { beforePosition, program } = this;
    let first = Math.max(0, from - this.lead);
    let last = this.anchoredAtStart ? 0 : characters.length - this.shortest;
    if (beforePosition) {
      first = Math.max(0, anchor - 2 * beforePosition[1]);
      last = Math.min(last, anchor - beforePosition[0]);
    } else if (!characters.includes(this.required, first)) return undefined;
    if (!characters.endsWith(this.final) && !characters.endsWith(`${this.final}\n`)) return undefined;
    let end = -1;
    for (let start = first; start <= last && end < 0; start = Math.max(start + 1, machine.nextStart)) {
      if (!program.entry.admits(characters, start)) {
        if (start < last) start = this.nextCandidate(characters, start) - 1;
      } else if (!splitsPair(characters, start)) end = machine.attempt(start);
    }
    if (this.hasVerbs) reportVerbs(machine, end >= 0);
    return end < 0 ? undefined : machine.record(end);
  }
}
