// Makes a program that differs smaller, for as long as it differs.
import { agree, pooledOutcomes as outcomes } from "./engines.mjs";
import { AS_A_FILE, BEGUN } from "./forms.mjs";

const opened = (line) => line.split("{").length - line.split("}").length;

/** An edit gives some lines of a file new text. An empty line is dropped at the end. */
const blank = (file, from, to) => Array.from({ length: to - from }, (_, index) => [file, from + index, ""]);

/** A class goes whole or not at all, for without a method a program would differ for another reason. */
function isInClass(lines, index) {
  return (
    lines
      .slice(0, index)
      .findLast((line) => line === "}" || line.startsWith("{ package"))
      ?.startsWith("{") === true
  );
}

/** Removing each statement, a block counting as one; and removing the braces of each block. */
function removals(file, lines) {
  return lines.flatMap((line, start) => {
    let [end, open] = [start, 0];
    do open += opened(lines[end]);
    while (++end < lines.length && open > 0);
    if (start === 0 || open !== 0 || line === "" || isInClass(lines, start)) return [];
    const whole = blank(file, start, end);
    return end - start > 1 && !line.startsWith("{ package") ? [whole, [whole[0], whole.at(-1)]] : [whole];
  });
}

/** Putting a constant in place of what stands in each pair of parentheses. */
function simplifications(file, lines) {
  return lines.flatMap((line, index) => {
    const [starts, edits] = [[], []];
    for (let at = 0; index > 0 && !isInClass(lines, index) && at < line.length; at++) {
      if (line[at] === "(") starts.push(at);
      const start = line[at] === ")" ? starts.pop() : undefined;
      if (at - start > 8) edits.push([[file, index, `${line.slice(0, start)}(1)${line.slice(at + 1)}`]]);
    }
    return edits;
  });
}

function edited(program, edit) {
  const files = structuredClone(program.files);
  for (const [file, index, text] of edit) files[file][index] = text;
  return { ...program, files };
}

const size = ({ files }) => Object.values(files).flat().join("").length;

/** Whether perl runs each program to its end, and twice alike: a cut may have brought an address to light. */
async function valid(programs) {
  const [first, second] = [await outcomes("perl", AS_A_FILE, programs), await outcomes("perl", AS_A_FILE, programs)];
  return first.map(
    (outcome, index) => outcome.stdout.startsWith(BEGUN) && !outcome.stopped && agree(outcome, second[index]),
  );
}

/** The first line that only one of two outcomes has, without what shrinking changes. */
export function symptom(expected, actual) {
  if (actual.stopped) return "stops";
  const dies = [expected, actual].map(({ stdout }) => stdout.includes("died|"));
  if (expected.stdout !== actual.stdout) return `prints something else, dying: ${dies}`;
  const [wanted, got] = [expected, actual].map(({ stderr }) => stderr.split("\n"));
  const at = wanted.findIndex((line, index) => line !== got[index]);
  const general = (line = "") =>
    line
      .replace(/ at \S+ line .*/, "")
      .replace(/".*"/, '""')
      .replace(/[$@%]\S+/g, "$");
  if (wanted.length === got.length) return `warns ${general(got[at])} for ${general(wanted[at])}`;
  return wanted.length > got.length ? `omits ${general(wanted[at])}` : `adds ${general(got[at])}`;
}

/** Those of the candidates that still show the finding's symptom. */
async function failing({ form, engine, expected, actual }, candidates) {
  const validity = await valid(candidates);
  const programs = candidates.filter((_, index) => validity[index]);
  const [wanted, got] = [await outcomes("perl", form, programs), await outcomes(engine, form, programs)];
  const same = (index) =>
    !agree(wanted[index], got[index]) && symptom(wanted[index], got[index]) === symptom(expected, actual);
  return new Set(programs.filter((_, index) => same(index)));
}

async function reduce(finding, program, editsOf) {
  const edits = Object.entries(program.files).flatMap(([file, lines]) => editsOf(file, lines));
  const candidates = edits.map((edit) => edited(program, edit));
  const good = await failing(finding, candidates);
  if (good.size === 0) return program;
  // Most of what can go on its own can go together. The greatest cuts are made last, so that they win.
  const ranked = [...good]
    .sort((left, right) => size(left) - size(right))
    .map((each) => edits[candidates.indexOf(each)]);
  const counts = [...new Set([1, 0.9, 0.75, 0.5, 0.3, 0.15, 0].map((share) => Math.ceil(share * ranked.length) || 1))];
  const combined = counts.map((count) => edited(program, ranked.slice(0, count).reverse().flat()));
  const [best = edited(program, ranked[0])] = await failing(finding, combined);
  return reduce(finding, best, editsOf);
}

/** The finding, with a smaller program and its outcomes. */
export async function shrink(finding) {
  let { program } = finding;
  for (const editsOf of [removals, simplifications, removals]) program = await reduce(finding, program, editsOf);
  const [[expected], [actual]] = [
    await outcomes("perl", finding.form, [program]),
    await outcomes(finding.engine, finding.form, [program]),
  ];
  return { ...finding, program, expected, actual };
}
