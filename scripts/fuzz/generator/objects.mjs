// Objects whose destructors say when they run. A hash holds one at most, as it frees its values in its own order.
import { attempt } from "./control.mjs";

function guard(w) {
  const name = w.class("ProgGuard", () => [
    "sub new { bless [$_[1]], $_[0] }",
    "sub name { $_[0][0] }",
    "sub itself { $_[0] }",
    'sub DESTROY { main::show("gone", $_[0][0]) }',
  ]);
  return `${name}->new("${w.name("o")}")`;
}

function heir(w) {
  guard(w);
  const name = w.class("ProgHeir", () => [
    'our @ISA = "ProgGuard";',
    'sub DESTROY { local $@; eval { die "inner\\n" }; main::show("heir"); $_[0]->SUPER::DESTROY() }',
  ]);
  return `${name}->new("${w.name("o")}")`;
}

const made = (w) => (w.oneIn(5) ? heir(w) : guard(w));

function declare(w) {
  const [name, it] = [w.name("$o"), made(w)];
  const closure = `do { my $kept = ${it}; sub { $kept } }`;
  w.declare(
    "objects",
    name,
    `my ${name} = ${w.pick([it, it, `[${it}]`, `{ k => ${it} }`, `\\${it}`, closure, "undef"])};`,
  );
}

/** A statement about two variables that hold objects. */
const holders = (write) => (w) =>
  w.scope.objects.length > 0 ? write(w, w.pick(w.scope.objects), w.pick(w.scope.objects)) : declare(w);

export const objects = {
  values: [(w) => `${made(w)}${w.pick(["", "->itself"])}->name`],
  statements: [
    ...[declare, declare, declare],
    holders((_, one) => `undef ${one};`),
    holders((w, one) => `${one} = ${made(w)};`),
    holders((w, one, other) => `${one} = ${w.pick([other, `[${other}]`])};`),
    holders((_, one, other) => `(${one}, ${other}) = (${other}, ${one});`),
    holders((_, one) => `local $held = ${one};`),
    holders((_, one) => `show(${one});`),
    holders((w, one) => `${w.sub("release", 'undef $_[0]; main::show("released")')}(${one});`),
    holders((w, one) => `${w.sub("keep", "$Prog::kept_object = shift; return")}(${one});`),
    holders(
      (w, one, _, weak = w.name("$w")) =>
        `if (ref ${one}) { Scalar::Util::weaken(my ${weak} = ${one}); undef ${one}; show(${weak}) }`,
    ),
    (w) => `${made(w)};`,
    (w) => `show(${w.sub("pass_through", 'my $it = shift; main::show("in"); $it')}(${made(w)}));`,
    (w) => `${w.sub("ignore", 'shift; main::show("shifted"); return')}(${made(w)}); show("after");`,
    (w) => `show(${w.sub("last_temporary", `${made(w)}->name`)}(), main::show("next"));`,
    (w) => `${attempt(`my $guard = ${made(w)}; die ${w.pick(['"plain\\n"', made(w)])}`)} $@ = "";`,
    (w) => w.block(`if (${w.pick(["", `my ${w.name("$o")} = `])}${made(w)}) {`),
    (w) => w.block(`for my ${w.name("$o")} (${made(w)}, ${made(w)}) {`),
    (w) =>
      `{ my @all = (${made(w)}, ${made(w)}); ${w.pick(["shift @all", "@all = ()", "$#all = 0", "splice @all, 0, 1", "$all[0] = 1"])}; show("end") }`,
    (w) =>
      `{ my %all = (k => ${made(w)}); ${w.pick(["delete $all{k}", "%all = ()", "local $all{k} = 1"])}; show("end") }`,
    (w) => `show(map { $_->name } grep { 1 } ${made(w)}, ${made(w)});`,
  ],
};
