// Declaring, changing and showing variables.
import { NUMBERS, PATTERNS } from "./literals.mjs";

const showing = [(w) => `show(${w.value()});`, (w) => `show(${w.list()});`];

const declaring = [
  (w, name = w.name("$v")) => w.declare("scalars", name, `my ${name} = ${w.short()};`),
  (w, name = w.name("$v")) => w.declare("scalars", name, `my ${name} = ${w.pick(NUMBERS)};`),
  (w, name = w.name("v")) => w.declare("arrays", name, `my @${name} = ${w.few()};`),
  (w, name = w.name("v")) => w.declare("hashes", name, `my %${name} = (a => ${w.short()}, b => ${w.short()});`),
];

const changing = [
  (w) => `${w.place()} = ${w.short()};`,
  (w) => `${w.place()} ${w.word("+= -= *= ||= &&= //=")} ${w.short()};`,
  (w) => `${w.place()} .= substr(${w.value()}, 0, 9);`,
  (w) => `${w.place()}${w.word("++ --")};`,
  (w) => `(${w.place()}, ${w.place()}) = ${w.few()};`,
  (w) => `@${w.array()} = ${w.few()};`,
  (w) => `${w.word("push unshift")} @${w.array()}, ${w.short()};`,
  (w) => `show(${w.word("shift pop")} @${w.array()});`,
  (w) => `show(splice @${w.array()}, 0, ${w.small()}, ${w.leaf()});`,
  (w) => `show(delete $${w.hash()}{${w.key()}});`,
  (w) => `$_ = ${w.pick(['"$_!"', "$_ + 1", "length"])} for ${w.pick([`@${w.array()}`, w.place()])};`,
  (w) => `$_ = ${w.pick(["defined", "7"])} for values %${w.hash()};`,
  (w) =>
    `${w.place()} =~ ${w.pick([`s/${w.pick(PATTERNS)}/<$&>/`, `s/${w.pick(PATTERNS)}/length $1/ge`, "tr/a-c/A-C/"])};`,
  (w) => `local ${w.pick(["$k", `$gh{${w.key()}}`, "@ga"])} = ${w.short()};`,
  (w) => `\${\\${w.place()}} = ${w.short()};`,
];

export const statements = { statements: [...showing, ...showing, ...declaring, ...declaring, ...changing] };
