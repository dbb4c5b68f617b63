// Makes valid Perl programs. They keep clear of what perl leaves open: the order of hashes, addresses, changing a
// variable twice in one expression, and freeing an element that a loop or a call is still using.
import { aliases } from "./aliases.mjs";
import { classes } from "./classes.mjs";
import { control } from "./control.mjs";
import { expressions } from "./expressions.mjs";
import { features } from "./features.mjs";
import { functions } from "./functions.mjs";
import { globs } from "./globs.mjs";
import { handles } from "./handles.mjs";
import { idioms } from "./idioms.mjs";
import { modules } from "./modules.mjs";
import { numerals } from "./numerals.mjs";
import { objects } from "./objects.mjs";
import { overloads } from "./overloads.mjs";
import { statements } from "./statements.mjs";
import { structures } from "./structures.mjs";
import { subs } from "./subs.mjs";
import { ties } from "./ties.mjs";
import { Writer } from "./writer.mjs";

const ALWAYS = { expressions, statements, control, subs };
/** Each program takes a few of these, so that it meets them often, and so that none is in every program. */
const SOMETIMES = {
  aliases,
  modules,
  idioms,
  globs,
  numerals,
  functions,
  handles,
  overloads,
  ties,
  objects,
  classes,
  structures,
  features,
};
const STATEMENTS = 10;

/**
 * The program with this seed: the names of its topics, and the lines of its files. Each line is a statement, or opens
 * or closes a block, so that a program can be shrunk by lines. Its own packages and files start with `Prog`.
 */
export function generate(seed) {
  const w = new Writer(seed);
  const topics = Object.keys(SOMETIMES).filter(() => w.oneIn(5));
  w.take({ ...ALWAYS, ...Object.fromEntries(topics.map((name) => [name, SOMETIMES[name]])) });
  for (let count = 0; count < STATEMENTS; count++) w.statement();
  const { scalars, arrays, hashes } = w.scope;
  w.line(`show(${[...scalars, ...arrays.map((name) => `@${name}`)].join(", ")});`);
  w.line(`show(${hashes.map((name) => `map({ ($_, $${name}{$_}) } sort keys %${name})`).join(", ")});`);
  return { topics, files: w.files() };
}
