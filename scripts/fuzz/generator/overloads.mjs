// Objects with overloaded operators, among the program's other values. Each has a conversion, so no address shows.
import { attempt } from "./control.mjs";

const CONVERSIONS = ['q("") => sub { "s$_[0]{n}" }', 'q("") => sub { $_[0]{n} }', '"0+" => sub { $_[0]{n} }'];

/** The result says which method ran, and with what. */
const telling = (operator) => `"${operator}" => sub { "(${operator} $_[0]{n} " . main::brief(@_[1 .. $#_]) . ")" }`;
const computing = (operator) =>
  `"${operator}" => sub { no warnings; bless { n => $_[0]{n} ${operator} length main::brief($_[1]) }, ref $_[0] }`;
const comparing = (operator) => `"${operator}" => sub { ($_[0]{n} cmp main::brief($_[1])) * ($_[2] ? -1 : 1) }`;

const STEPS = [
  '"++" => sub { $_[0]{n}++ }',
  '"--" => sub { $_[0]{n}-- }',
  '"=" => sub { bless { n => $_[0]{n} + 10 }, ref $_[0] }',
];

const METHODS = [
  ..."+ - * / % ** . x & | << == < eq neg ! abs int += .= nomethod".split(" ").map(telling),
  ...["+", "-", "+", "-"].map(computing),
  ...["<=>", "cmp", "<=>", "cmp"].map(comparing),
  '"bool" => sub { $_[0]{n} % 2 }',
  '"0+" => sub { $_[0]{n} + 100 }',
  '"-=" => sub { $_[0]{n}--; $_[0] }, "=" => sub { bless { %{ $_[0] } }, ref $_[0] }',
  '"qr" => sub { qr/$_[0]{n}/ }',
];

const DEREFERENCES = [
  [
    "q(@{}) => sub { $_[0]{items} ||= [1, 2] }",
    (it) => [
      `show(@{${it}})`,
      `${it}->[0]++; show(${it}->[0])`,
      `push @{${it}}, 3; show($#{${it}})`,
      `$_++ for @{${it}}; show("@{${it}}")`,
    ],
  ],
  ["q(&{}) => sub { my $n = $_[0]{n}; sub { $_[0] = $n } }", (it) => [`show(${it}->($k))`, `show(&{${it}}($g))`]],
  ["q(${}) => sub { \\$_[0]{n} }", (it) => [`show(\${${it}})`, `\${${it}}++; show(${it})`]],
  ['"<>" => sub { $_[0]{n}-- > 0 ? "line" : undef }', (it) => [`show(scalar <${it}>)`]],
];

/** Overloads that the compiler does not see being made. */
const atRunTime = (name, pairs) => `require overload; overload::OVERLOAD("${name}", ${pairs});`;

function someClass(w) {
  const name = `ProgValue${w.below(2)}`;
  return w.class(name, () => {
    const fallback = w.pick(["", ", fallback => 1", ", fallback => 1", ", fallback => 1"]);
    const methods = Array.from({ length: w.below(5) }, () => w.pick(METHODS));
    // Where nothing is overloaded for them, `++` and `--` count from the address.
    const steps = w.pick([["+", "-"].map(telling), ["+", "-"].map(computing), ["+", "-"].map(computing), STEPS]);
    const first = `${w.pick(CONVERSIONS)}, ${steps.join(", ")}${fallback}`;
    return [first, ...methods].map((pairs) =>
      w.oneIn(4) && w.topics.modules ? atRunTime(name, pairs) : `use overload ${pairs};`,
    );
  });
}

const made = (w, name = someClass(w)) => `bless({ n => ${w.small()} }, "${name}")`;

function dereference(w) {
  const [[pairs, uses], name, it] = [w.pick(DEREFERENCES), w.name("ProgValueOf"), w.name("$o")];
  const late = w.topics.modules && w.oneIn(2);
  w.class(name, () => [`use overload ${CONVERSIONS[0]}${late ? "" : `, ${pairs}`};`]);
  w.line(`my ${it} = ${made(w, name)};`);
  if (late) w.line(`${w.sub(w.name("install"), atRunTime(name, pairs))}();`);
  return attempt(w.pick(uses(it)));
}

const BINARY = "+ - * / % ** . x & | << == != < >= <=> eq ne lt cmp";

function operate(w) {
  const it = w.name("$v");
  w.line(`my ${it} = ${made(w)};`);
  for (let count = 1 + w.below(3); count > 0; count--) {
    const other = w.pick(["2", '"3"', it, made(w)]);
    const use = w.pick([
      `show(${it} ${w.word(BINARY)} ${other})`,
      `show(${other} ${w.word(BINARY)} ${it})`,
      `my $copy = ${it}; $copy ${w.word("+= -= *= .= x= |=")} ${other}; show($copy, ${it})`,
      `my $copy = ${it}; show(${w.word("$copy++ ++$copy $copy-- --$copy")}); show($copy, ${it})`,
      `show(${w.word("- ! abs int sqrt length lc")}(${it}))`,
      `show("a${it} b", "${it}", "${it}${it}", ${it} ? 1 : 0)`,
      `show(sort({ $a ${w.word("<=> cmp")} $b } ${it}, ${other}))`,
      `show("012" =~ ${it}, $ga[${it}], $gh{${it}}, sprintf("%s %d", ${it}, ${it}), join(${it}, 1, 2))`,
    ]);
    w.line(attempt(use));
  }
  w.declare("scalars", it);
}

export const overloads = {
  statements: [
    ...[operate, operate, dereference],
    (w) => `${w.place()} = ${made(w)};`,
    (w) => w.topics.modules && `${w.sub(w.name("install"), atRunTime(someClass(w), w.pick(METHODS)))}();`,
    (w, name = w.name("ProgValueHeir"), parent = someClass(w)) =>
      `@${name}::ISA = "${parent}"; ${w.place()} = ${made(w, name)};`,
  ],
};
