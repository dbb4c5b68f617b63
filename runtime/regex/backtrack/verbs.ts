import { glob } from "../../symbols/stash.ts";
import { usePart } from "../../values/optional-parts.ts";
import { site } from "../../values/site.ts";
import { textFrom } from "../../values/text.ts";
import type { Node } from "../syntax/tree.ts";
import type { State } from "./state.ts";
import { MARK, type Step } from "./steps.ts";

type VerbNode = Node & { kind: "verb" };

/** A verb with a name that the match has passed. */
interface Mark {
  readonly node: VerbNode;
  readonly position: number;
  readonly earlier: Mark | undefined;
}

export function passVerb(state: State, step: Step, position: number): void {
  usePart("verbs");
  const node = step.node as VerbNode;
  if (node.name !== undefined && node.verb !== "SKIP") {
    const mark: Mark = { node, position, earlier: state.kept(MARK) };
    state.assignOne(MARK, state.keep(mark));
    state.failedVerb = node.name;
  }
  if (node.verb === "COMMIT") state.nextStart = state.characters.length + 1;
  if (node.verb !== "ACCEPT" && node.verb !== "FAIL" && node.verb !== "MARK") state.push(step.other, position);
}

/** Backtracking has reached a verb, which drops the choices that were made before it. */
export function failVerb(state: State, step: Step, position: number): void {
  usePart("verbs");
  const { verb, name } = step.node as VerbNode;
  if (verb === "SKIP") {
    let mark = state.kept<Mark>(MARK);
    while (mark && (mark.node.verb !== "MARK" || mark.node.name !== name)) mark = mark.earlier;
    if (name !== undefined && !mark) return;
    state.nextStart = Math.max(state.nextStart, mark?.position ?? position);
    state.failedVerb = name ?? state.failedVerb;
  }
  state.abandoned = verb !== "THEN" || step.register === 0;
  state.unwind(state.abandoned ? 0 : state.registers[step.register]);
}

/** Shows a code block the latest mark. */
export function reportMark(state: State): void {
  const mark = state.kept<Mark>(MARK)?.node.name;
  if (mark !== undefined) glob(`${site.pragmas.package}::REGMARK`).scalar.set(textFrom(mark));
}

/** Sets `$REGMARK` and `$REGERROR` of the running package. */
export function reportVerbs(state: State, matched: boolean): void {
  usePart("verbs");
  const mark = matched ? state.kept<Mark>(MARK)?.node.name : undefined;
  const { failedVerb } = state;
  glob(`${site.pragmas.package}::REGMARK`).scalar.set(mark !== undefined && textFrom(mark));
  glob(`${site.pragmas.package}::REGERROR`).scalar.set(!matched && (failedVerb === undefined || textFrom(failedVerb)));
}
