// Newer Perl: state variables, signatures, constants, lexical subs and List::Util's blocks.
import { attempt } from "./control.mjs";
import { NUMBERS, STRINGS } from "./literals.mjs";
import { inSomeContext } from "./subs.mjs";

function constant(w) {
  const [name, value] = [w.name("LIMIT"), w.pick([...NUMBERS, ...STRINGS])];
  const definitions = [`use constant ${name} => ${value};`, `sub ${name} () { ${value} }`];
  // A constant is the script's, so other files do without.
  if (w.lines !== w.parts.body) return value;
  w.parts.above.push(w.pick(definitions));
  return name;
}

function signed(w) {
  const [name, first, second] = [w.name("$f"), w.name("$v"), w.name("$v")];
  const head = `my ${name} = do { use feature "signatures"; sub (${first}, ${second} = ${w.leaf()}${w.pick(["", ", @"])}) {`;
  w.block(head, {
    ...w.seeing(first, second),
    loops: [],
    callees: [],
    inSub: false,
    last: () => `(${first}, ${second});`,
    tail: "} };",
  });
  w.declare("callees", `${name}->`);
  return attempt(`show(${name}->(${w.few()}))`);
}

export const features = {
  pragmas: "use feature qw(state say); ",
  leaves: [constant, (w) => w.place(), (w) => w.place()],
  values: [
    (w) => `List::Util::${w.word("first any all")}(sub { ${w.pick(["defined", "$_", "$_ gt 1"])} }, ${w.list()})`,
    (w) => `List::Util::reduce(sub { "$a$b" }, ${w.list()})`,
    (w) => `(${w.value()} ${w.word("< <=")} ${w.leaf()} ${w.word("< <=")} ${w.value()})`,
    (w) => `do { if (${w.value()}) { ${w.value()} } else { ${w.value()} } }`,
    (w) => `(eval { ${w.value()} } // "none")`,
  ],
  lists: [
    (w) => `[${w.list()}]->@*`,
    (w) => `sort(${w.sub("by_length", "length($Prog::a) <=> length($Prog::b)")} map { "$_" } ${w.list()})`,
  ],
  statements: [
    (w, name = w.name("$v")) => w.declare("scalars", name, `state ${name} = ${w.short()};`),
    (w) =>
      inSomeContext(
        w,
        `${w.sub("counter", "state $count = 5; state @seen; push @seen, 1; ($count++, scalar @seen)")}()`,
      ),
    (w) => `say STDOUT ${w.leaf()}, ${w.leaf()};`,
    // Appending a constant, perl 5.36 would keep the old number of a string that was used as one and is none.
    (w, name = w.name("own")) =>
      `my sub ${name} { $_[0] .= substr("o", 0); ${w.value()} } show(${name}(${w.scalar()}));`,
    (w) => `${w.place()} = ${constant(w)}; ${attempt(`$_++ for ${constant(w)}`)}`,
    signed,
  ],
};
