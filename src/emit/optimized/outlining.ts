import type { VariableFacts } from "../../analyze/index.ts";
import { contains, type Node } from "../../analyze/walk.ts";
import type { Foreach, ModifierLoop, Statement, While } from "../../ast/index.ts";
import * as b from "../builders.ts";
import type { Emitter, JsFunction } from "../emitter.ts";
import { mentionsIn } from "../mentions.ts";
import { showWords } from "./words.ts";

// V8 optimises a main program whole, and starts again at each loop that had not run yet. So its loops become functions of
// their own, which take the variables that they use and give back those that they change.

/** A loop with more variables than this costs too much to call. */
const MOST_PARAMETERS = 24;

/** The function of the main program, or of one of its loops, that is being emitted. */
export interface Outline {
  owner: JsFunction;
  /** How many loops are around. */
  depth: number;
}

type Loop = Foreach | While | ModifierLoop;

function isLoop(node: Node): node is Loop {
  return node.kind === "Foreach" || node.kind === "While" || node.kind === "ModifierLoop";
}

/** Whether only an error can leave a loop of the program other than by its end, and nothing in the program catches that. */
export function canOutline(e: Emitter, statements: Statement[]): boolean {
  const { optimize, gotoLabels, farLoopLabels } = e.facts;
  const catches = (statement: Statement): boolean =>
    contains(statement, ({ kind }) => /^(?:Try|Defer|When)$/.test(kind));
  return optimize && !e.options.standalone && gotoLabels.size + farLoopLabels.size === 0 && !statements.some(catches);
}

function keepsItsJumps(e: Emitter, loop: Loop): boolean {
  const outerLabels: unknown[] = e.jumpTargets.flatMap(({ labels }) => labels);
  const leaves = (node: Node): boolean => {
    if (node.kind === "Builtin") return node.name === "break" || node.name === "continue";
    return node.kind === "LoopJump" ? outerLabels.includes(node.label) : node.kind === "Return" || node.kind === "Goto";
  };
  // A `next` in any of these belongs to the loop around.
  const head =
    loop.kind === "While" ? [loop.initial, loop.test, loop.step] : [loop.kind === "Foreach" ? loop.list : loop];
  return !head.some((part) => part && contains(part, ({ kind }) => kind === "LoopJump")) && !contains(loop, leaves);
}

/** An outermost loop that only repeats others gains nothing, and a deep innermost one is entered too often. */
function isWorthIt(loop: Loop, depth: number): boolean {
  return depth === 1 || contains(loop.body, isLoop) === depth > 1;
}

/** Whether a copy can stand for it. What catches the end of a program releases the values that it last had itself. */
function canCopy(e: Emitter, variable: VariableFacts | undefined, assigned: boolean): boolean {
  if (!variable) return !assigned;
  const { binding, boxed, captured, rebound, sources, type } = variable;
  if (binding.sigil !== "$" || boxed) return !assigned && !rebound;
  if (captured) return !assigned && sources.length === 1;
  return !assigned || !e.facts.counting || type !== "any";
}

function asCall(e: Emitter, loop: Loop, body: b.JsStatement[]): b.JsStatement[] {
  const { all, assigned, declared } = mentionsIn(body);
  // A named sub has the first instance of a loop's variable, whose name the later ones shadow.
  const isShadowed = (name: string): boolean => e.variablesByName.get(name)?.repeated === true;
  const isLocal = (name: string): boolean =>
    name === "args" ||
    name === "context" ||
    (e.names.isTaken(name) && !declared.has(name) && (!e.isHoisted(name) || isShadowed(name)));
  const parameters = [...all].filter(isLocal);
  const results = parameters.filter((name) => assigned.has(name));
  // A sub of another file can jump to a label.
  const mayBeLeft = results.length > 0 && e.jumpTargets.some(({ labels }) => labels.length > 0);
  const isSafe = !mayBeLeft && parameters.every((name) => canCopy(e, e.variablesByName.get(name), assigned.has(name)));
  if (!isSafe || parameters.length > MOST_PARAMETERS) return [b.block(body)];
  const name = e.names.take(`loopAt${loop.line}`);
  const given =
    results.length > 0 ? [b.returns(results.length > 1 ? b.array(results.map(b.id)) : b.id(results[0]))] : [];
  e.hoisted.push(b.declare("const", name, b.namedFunction(undefined, parameters, [...body, ...given])));
  const call = b.call(b.id(name), ...parameters.map(b.id));
  if (results.length === 1) return [b.statement(b.assign(b.id(results[0]), call))];
  return [b.statement(results.length > 0 ? b.assignAll(results, call) : call)];
}

/** `emit` gives the statements of a loop whose value is not used. */
export function outlined(e: Emitter, loop: Loop, emit: () => b.JsStatement[]): b.JsStatement[] {
  const { outline } = e;
  if (outline?.owner !== e.function || e.returnTarget.exit) return emit();
  const within = (): b.JsStatement[] => {
    e.outline = { owner: e.function, depth: outline.depth + 1 };
    const statements = emit();
    e.outline = outline;
    return statements;
  };
  const isApart = isWorthIt(loop, outline.depth) && keepsItsJumps(e, loop);
  // V8 would go on entering such a function in the middle, past what shows it the types.
  const showsTypes = loop.kind !== "ModifierLoop" && showWords(e, loop.body).length > 0;
  return isApart && !showsTypes ? asCall(e, loop, e.inFunction(within)) : within();
}
