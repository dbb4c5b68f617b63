// Subs that change their arguments or `$_`, lvalue subs, and the expressions through which an alias reaches them.
import { attempt, loop } from "./control.mjs";
import { inSomeContext } from "./subs.mjs";

/** These touch nothing but their arguments, so they can be passed any element. */
const TAKING_ARGUMENTS = {
  set_first: "$_[0] = 7",
  trim: "$_[0] =~ s/^.//; return",
  bump_all: "$_++ for @_; scalar @_",
  swap: "@_[0, 1] = @_[1, 0]; return",
  edit_copy: 'my ($copy) = @_; $copy .= "c"; $copy',
  edit_shifted: 'my $ref = \\shift; $$ref .= "s"',
  are_same: "\\$_[0] == \\$_[-1]",
  read_all: 'join ",", map { $_ // "u" } @_',
  edit_later: 'my $args = \\@_; sub { $args->[0] .= "l" }->()',
  edit_in_loop: 'for my $item (@_) { $item = "[$item]" if defined $item } return',
  copy_then_edit: 'my $old = $_[-1]; $_[0] = "new"; ($old, $_[-1])',
};

const USING_TOPIC = {
  edit_topic: '$_ .= "t"',
  read_topic: '"<$_>"',
  strip_topic: "s/\\w//",
  hide_topic: 'local $_ = "own"; chop',
  loop_topic: 'my $all; $all .= $_ for 1, 2; "$all$_"',
};

const LVALUES = {
  first_place: "$_[0]",
  last_place: "return $_[-1]",
  either_place: "$_[0] ? $_[0] : $_[1]",
  kept_place: "$Prog::kept",
  field_place: "$Prog::kept{field}",
};

function oneOf(w, table, options) {
  const name = w.pick(Object.keys(table));
  return w.sub(name, table[name], options);
}

function call(w, name, args) {
  const short = name.replace("Prog::", "");
  return w.pick([
    `${name}(${args})`,
    `${name}(${args})`,
    `&${name}(${args})`,
    `(\\&${name})->(${args})`,
    `Prog->can("${short}")->(${args})`,
  ]);
}

/** A list whose items are the variables themselves. */
export function aliased(w) {
  return w.oneOf(
    () => w.place(),
    () => `${w.place()}, ${w.place()}`,
    () => `@${w.array()}`,
    () => w.pick([`@${w.array()}[0, 1]`, `@${w.hash()}{qw(a b)}`, `@{ $tree->{${w.key()}} }`]),
    () => `${w.pick(["reverse(", "grep(defined, ", "grep({ 1 } "])}${aliased(w)})`,
    () => `(${w.value()} ? ${w.place()} : ${w.place()})`,
    () => `(${w.place()} ${w.word("|| && //")} ${w.place()})`,
    () => `(${w.place()}, ${w.place()})[${w.below(2)}]`,
    () => w.pick([`do { ${w.place()} }`, `++${w.place()}`, `(${w.place()} ${w.word("= .= ||=")} 5)`]),
    () => `substr(${w.place()}${w.warns ? ' //= ""' : ""}, 0, 1)`,
    () => lvalue(w),
  );
}

function lvalue(w) {
  return `${oneOf(w, LVALUES, { traits: ":lvalue" })}(${w.scalar()}, ${w.scalar()})`;
}

/** The loop has its container to itself, so that nothing takes an item away under it. */
function overOwn(w, kind, start, items) {
  const name = w.name("v");
  w.line(`my ${start(name)};`);
  if (w.oneIn(2)) loop(w, (item) => `for my ${item} (${items(name)}) {`);
  else w.block(`for (${items(name)}) {`, { last: () => `${oneOf(w, USING_TOPIC)}();` });
  w.declare(kind, name);
}

export const aliases = {
  statements: [
    (w) => attempt(inSomeContext(w, call(w, oneOf(w, TAKING_ARGUMENTS), aliased(w))).slice(0, -1)),
    (w) => inSomeContext(w, call(w, oneOf(w, TAKING_ARGUMENTS), w.place())),
    (w) => attempt(`${oneOf(w, TAKING_ARGUMENTS)}(${w.leaf()})`),
    (w) => attempt(`${oneOf(w, TAKING_ARGUMENTS)}($_) for ${aliased(w)}`),
    (w) => attempt(`for my $item (${aliased(w)}) { ${oneOf(w, TAKING_ARGUMENTS)}($item) }`),
    (w) => attempt(`${oneOf(w, USING_TOPIC)}() for ${aliased(w)}`),
    (w) => attempt(`show(${w.word("map grep")} { ${oneOf(w, USING_TOPIC)}() } ${aliased(w)})`),
    (w) => attempt(`${w.pick(['$_ .= "e"', "s/./-/", "$_++", "chop", "undef $_"])} for ${aliased(w)}`),
    (w) => `${lvalue(w)} ${w.pick(["= 5", '.= "v"', "+= 2", "||= 3", "=~ s/./+/", "++"])};`,
    (w) => `(${lvalue(w)}, ${w.place()}) = ${w.few()};`,
    (w) =>
      `Prog->${oneOf(w, { last_place: LVALUES.last_place }, { traits: ":lvalue" }).slice(6)}(${w.place()}) = ${w.short()};`,
    (w) => `show(${lvalue(w)});`,
    (w) => `${w.sub("by_reference", "push @{ $_[0] }, $_[1]", { traits: "(\\@$)" })}(@${w.array()}, @${w.array()});`,
    (w) =>
      `${w.sub("apply", "my $code = shift; $code->() for @_", { traits: "(&@)" })}(sub { $_ .= "p" }, ${w.place()});`,
    (w) => `${w.sub("hand_on", `&${oneOf(w, TAKING_ARGUMENTS)}`)}(${w.place()});`,
    (w) =>
      overOwn(
        w,
        "arrays",
        (name) => `@${name} = ${w.few()}`,
        (name) => w.pick([`@${name}`, `reverse @${name}`, `grep defined, @${name}`, `@${name}[0, 1]`]),
      ),
    (w) =>
      overOwn(
        w,
        "hashes",
        (name) => `%${name} = (a => ${w.short()})`,
        (name) => `values %${name}`,
      ),
  ],
};
