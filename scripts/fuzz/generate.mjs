// Makes valid Perl programs that mix scoping, context, aliasing, closures, numeric edges, patterns and destructors.
// They keep clear of what perl leaves open: the order of hashes, addresses, and changing a variable twice in one expression.
// Each line is a statement, or opens or closes a block, so that a program can be shrunk by lines.
import { seeded } from "./random.mjs";

const NUMBERS =
  "0 1 2 3 7 10 255 -1 -8 0.5 -2.25 1e3 0.1 2147483647 2147483648 4294967296 9007199254740993 9223372036854775807 18446744073709551615 -9223372036854775807 1e100".split(
    " ",
  );
const STRINGS = [
  '""',
  '"0"',
  '"a"',
  '"ab"',
  '"Az"',
  '"3x"',
  '" 4"',
  '"1.50"',
  '"a,b,,c"',
  '"x y z"',
  '"0.0"',
  '"aab\\n"',
  '"1e2"',
  '"\\x{100}b"',
];
const PATTERNS = [
  "a",
  "(a+)(b?)",
  "^(\\w)",
  "(\\d+)",
  "b$",
  "(?:(a)|b)+",
  "(,)",
  "\\s*",
  "(?<n>\\w)\\k<n>",
  "([^a]*?)(.)\\z",
  "(?i)A(?=.)",
  "\\b",
];

/** The subs that a program expects in its package. */
export const HELPERS = `sub show { print join("|", map { defined $_ ? ref $_ || $_ : "undef" } @_), "\\n" }
sub context { wantarray ? "list" : defined wantarray ? "scalar" : "void" }`;

/** What the programs share. They are run one after another in one process. */
export const PRELUDE = `sub Guard::new { bless [$_[1]], "Guard" } binmode STDOUT, ":utf8"; $| = 1;`;
export const DESTRUCTOR = `sub Guard::DESTROY { print "gone $_[0][0]\\n" }`;

class Generator {
  constructor(seed) {
    Object.assign(this, seeded(seed));
    this.serial = 0;
    this.lines = [];
    this.scope = {
      scalars: ["$g", "$k"],
      arrays: ["ga"],
      hashes: ["gh"],
      objects: [],
      closures: [],
      subs: [],
      loops: [],
      inSub: false,
    };
  }

  name(prefix) {
    return `${prefix}${++this.serial}`;
  }
  array() {
    return this.pick(this.scope.arrays);
  }
  hash() {
    return this.pick(this.scope.hashes);
  }
  key() {
    return this.pick(["a", "b", "c"]);
  }
  small() {
    return this.below(4);
  }

  place() {
    return this.oneOf(
      () => this.pick(this.scope.scalars),
      () => this.pick(this.scope.scalars),
      () => this.pick(this.scope.scalars),
      () => `$${this.array()}[${this.small()}]`,
      () => `$${this.hash()}{${this.key()}}`,
      () => `$tree->{${this.key()}}[${this.small()}]`,
    );
  }

  /** Has no effects. */
  value(depth = 2) {
    if (depth <= 0)
      return this.oneOf(
        () => this.pick(NUMBERS),
        () => this.pick(STRINGS),
        () => this.place(),
        () => this.place(),
        () => `${this.small()}`,
      );
    const value = () => this.value(depth - 1 - this.below(2));
    return this.oneOf(
      () => `(${value()} ${this.pick(["+", "-", "*", "+", "-"])} ${value()})`,
      () => `(${value()} ${this.pick(["/", "%"])} ${this.pick(["3", "-7", "10", "4294967296"])})`,
      () => `((0 + ${value()}) ${this.pick(["&", "|", "^"])} ${this.pick(["255", "0xFFFFFFFF", "5"])})`,
      () => `(${value()} ${this.pick(["<<", ">>"])} ${this.pick([1, 8, 31, 40])})`,
      () => `(${value()} ${this.pick(["<", "==", ">=", "!=", "eq", "lt", "cmp", "<=>"])} ${value()})`,
      () => `(${value()} ${this.pick(["&&", "||", "//", "."])} ${value()})`,
      () => `(${value()} ? ${value()} : ${value()})`,
      () => `${this.pick(["length", "int", "abs", "uc", "ucfirst", "defined", "ord", "!"])}(${value()} // 1)`,
      () => `substr(${value()}, ${this.small()}, ${this.small()})`,
      () => `"<${this.pick(this.scope.scalars)}:@${this.array()}>"`,
      () => `scalar(${this.pick([`@${this.array()}`, `keys %${this.hash()}`, `reverse(${value()})`, "context()"])})`,
      () => `${this.pick([`$#${this.array()}`, `exists($${this.hash()}{${this.key()}})`])}`,
      () => `join("-", ${this.list(depth - 1)})`,
      () => `sprintf("${this.pick(["%s", "%5.2f", "%d", "%03x", "%-4s", "%g"])}", ${value()})`,
      () => `(${value()} =~ /${this.pick(PATTERNS)}/ ? "[$1]" : "no")`,
      () => `do { my $t = ${value()}; $t . ${value()} }`,
    );
  }

  list(depth = 2) {
    const value = () => this.value(depth - 1);
    if (depth <= 0)
      return this.oneOf(
        () => `@${this.array()}`,
        () => `(${value()}, ${value()})`,
        () => `(1 .. ${this.small()})`,
        () => "()",
      );
    const list = () => this.list(depth - 1);
    return this.oneOf(
      () => `(${list()}, ${value()})`,
      () => `map({; ${this.pick(["$_ . 1", "($_, 2)", "$_ ? $_ : ()", "length"])} } ${list()})`,
      () => `grep({ ${this.pick(["defined", "$_", "/a/", "$_ > 1"])} } ${list()})`,
      () => `sort({ ${this.pick(["$a cmp $b", "length($b) <=> length($a)"])} } map { "$_" } ${list()})`,
      () => `reverse(${list()})`,
      () => `(map { $_ } ${list()})[0, -1]`,
      () => `map({ "$_" } @${this.array()}[0, 1], @${this.hash()}{qw(a b)})`,
      () => `map({ ($_, $${this.hash()}{$_}) } sort keys %${this.hash()})`,
      () => `split(/${this.pick(PATTERNS)}/, ${value()})`,
      () => `("" . ${value()}) =~ /${this.pick(PATTERNS)}/${this.pick(["", "g"])}`,
      () => `((${value()}) x ${this.small()})`,
      () => "context()",
    );
  }

  /** Strings and arrays are cut short, so that loops cannot make them huge. */
  short(depth) {
    return this.oneOf(
      () => this.value(0),
      () => `substr(${this.value(depth)}, 0, 20)`,
      () => `(0 + ${this.value(depth)})`,
    );
  }
  few() {
    return `(map { $_ } ${this.list()})[0 .. ${this.small()}]`;
  }

  declare(kind, name, line) {
    this.lines.push(line);
    this.scope = { ...this.scope, [kind]: [...this.scope[kind], name] };
  }

  block(head, depth, changes = {}, tail = "}", last) {
    const outer = this.scope;
    this.lines.push(head);
    this.scope = { ...outer, ...changes };
    for (let count = 1 + this.below(4); count > 0; count--) this.statement(depth - 1);
    if (last) this.lines.push(last());
    this.lines.push(tail);
    this.scope = outer;
  }

  compound(depth) {
    const { scalars, loops } = this.scope;
    const [variable, label, sub] = [this.name("$v"), this.name("L"), this.name("f")];
    const loop = { scalars: [...scalars, variable], loops: [...loops, label] };
    const body = { scalars: [...scalars, variable], loops: [], inSub: true, subs: [], closures: [] };
    const result = () =>
      this.oneOf(
        () => `${this.short()};`,
        () => `return ${this.few()};`,
        () => "context();",
      );
    this.oneOf(
      () => this.block(`if (${this.value()}) {`, depth),
      () => this.block(`unless (${this.value()}) {`, depth, {}, `} else { show("else") }`),
      // The semicolon keeps a block that stays empty from being read as a hash.
      () => this.block("{;", depth),
      () =>
        this.block(
          `${label}: for my ${variable} (${this.pick([`0 .. ${this.small()}`, `map { $_ } ${this.few()}`])}) {`,
          depth,
          loop,
        ),
      () => this.block(`${label}: for my ${variable} (${this.pick(scalars)}, ${this.pick(scalars)}) {`, depth, loop),
      () => this.block(`${label}: for (my $i = 0; $i < 2; $i++) { my ${variable} = $i;`, depth, loop),
      () =>
        this.block(
          "eval {",
          depth,
          { loops: [], inSub: false },
          '1 } or show("caught", $@);',
          () => `die "stop\\n" if ${this.value()};`,
        ),
      () => {
        this.block(`my $${sub} = sub { my ${variable} = $_[0];`, depth, body, "};", result);
        this.scope = { ...this.scope, closures: [...this.scope.closures, `$${sub}`] };
      },
      () => {
        if (depth < 3) return;
        this.block(`sub ${sub} { my (${variable}) = @_;`, depth, body, "}", result);
        this.scope = { ...this.scope, subs: [...this.scope.subs, sub] };
      },
    );
  }

  call() {
    const callees = [...this.scope.subs, ...this.scope.closures.map((name) => `${name}->`)];
    if (callees.length === 0) return `show(${this.list()});`;
    const call = `${this.pick(callees)}(${this.pick(this.scope.scalars)})`;
    return this.pick([`${call};`, `show(${call});`, `show(scalar ${call});`]);
  }

  objectStatement() {
    const { objects } = this.scope;
    const made = `Guard->new(${++this.serial})`;
    if (objects.length === 0 || this.below(3) === 0) {
      const name = this.name("$o");
      return this.declare(
        "objects",
        name,
        `my ${name} = ${this.pick([made, `[${made}]`, `{ k => ${made} }`, "undef"])};`,
      );
    }
    const [one, other] = [this.pick(objects), this.pick(objects)];
    this.lines.push(
      this.pick([
        `undef ${one};`,
        `${one} = ${made};`,
        `${one} = ${other};`,
        `${one} = [${other}];`,
        `(${one}, ${other}) = (${other}, ${one});`,
        `${made};`,
        `local $held = ${one};`,
        `show(${one});`,
      ]),
    );
  }

  simple() {
    const { loops, inSub } = this.scope;
    const place = () => this.place();
    return this.oneOf(
      () => `show(${this.value(3)});`,
      () => `show(${this.list()});`,
      () => `${place()} = ${this.short()};`,
      () => `${place()} ${this.pick(["+=", "-=", "*=", ".=", "||=", "&&=", "//="])} ${this.short(1)};`,
      () => `${place()}--;`,
      () => `(${place()}, ${place()}) = ${this.few()};`,
      () => `@${this.array()} = ${this.few()};`,
      () => `${this.pick(["push", "unshift"])} @${this.array()}, ${this.short()};`,
      () => `show(${this.pick(["shift", "pop"])} @${this.array()});`,
      () => `show(splice @${this.array()}, 0, ${this.small()}, ${this.value(0)});`,
      () => `show(delete $${this.hash()}{${this.key()}});`,
      () =>
        `$_ = ${this.pick(['"$_!"', "$_ + 1", "length"])} for ${this.pick([`@${this.array()}`, `values %${this.hash()}`, place()])};`,
      () =>
        `${place()} =~ ${this.pick([`s/${this.pick(PATTERNS)}/<$&>/`, `s/${this.pick(PATTERNS)}/length $1/ge`, "tr/a-c/A-C/"])};`,
      () => `local ${this.pick(["$k", `$gh{${this.key()}}`, "@ga"])} = ${this.short(1)};`,
      () => `${"$"}{\\${place()}} = ${this.short(1)};`,
      () => this.call(),
      () => this.call(),
      () => (loops.length > 0 ? `${this.pick(["next", "last"])} ${this.pick(loops)} if ${this.value()};` : this.call()),
      () =>
        inSub ? this.pick([`return ${this.short()} if ${this.value()};`, `$_[0] = ${this.short()};`]) : this.call(),
    );
  }

  statement(depth) {
    const kind = this.below(12);
    if (kind < 2 && depth > 0) this.compound(depth);
    else if (kind === 2) this.objectStatement();
    else if (kind === 3) {
      const name = this.name("v");
      this.oneOf(
        () => this.declare("scalars", `$${name}`, `my $${name} = ${this.short()};`),
        () => this.declare("scalars", `$${name}`, `my $${name} = ${this.pick(NUMBERS)};`),
        () => this.declare("arrays", name, `my @${name} = ${this.few()};`),
        () => this.declare("hashes", name, `my %${name} = (a => ${this.short()}, b => ${this.short()});`),
      );
    } else this.lines.push(this.simple());
  }
}

/** The lines of the program with this seed. It needs a package of its own. */
export function generate(seed) {
  const generator = new Generator(seed);
  generator.lines.push("use strict; our ($g, $k, @ga, %gh, $held); my $tree = {};");
  for (let count = 0; count < 14; count++) generator.statement(3);
  const { scalars, arrays } = generator.scope;
  generator.lines.push(`show(${[...scalars, ...arrays.map((name) => `@${name}`)].join(", ")});`);
  return generator.lines;
}
