// References to variables and nested data, closures over loop variables, and recursion. References stay out of the
// program's scalars, where their addresses would show.
import { attempt, loop } from "./control.mjs";

/** A variable that holds a reference, and the way to its referent, which joins the scope. */
function refer(w, kind, target, through) {
  const name = w.name("$r");
  w.declare(kind, through(name), `my ${name} = ${target};`);
}

function records(w) {
  const name = w.name("rows");
  w.line(`my @${name} = map { +{ id => $_, tags => [$_] } } ${w.few()};`);
  w.line(
    w.pick([
      `$_->{id} .= "r" for @${name};`,
      `@${name} = sort { $b->{id} cmp $a->{id} } @${name};`,
      `push @{ $_->{tags} }, 1 for grep { $_->{id} } @${name};`,
      `{ my %by; push @{ $by{ $_->{id} } }, $_ for @${name}; show(map { scalar @{ $by{$_} } } sort keys %by) }`,
      `@${name} = map { $_->[1] } sort { $a->[0] cmp $b->[0] } map { ["$_->{id}", $_] } @${name};`,
    ]),
  );
  return `show(map { $_->{id}, @{ $_->{tags} } } @${name});`;
}

function closures(w) {
  const name = w.name("subs");
  w.line(`my @${name};`);
  loop(
    w,
    (item) => `for my ${item} (1 .. 2) { my $own = ${w.short()}; push @${name}, sub { ($own .= "c", ${item}++) };`,
  );
  return `show($_->()) for @${name}, @${name};`;
}

const UNPACKING = ["my ($n, $sum) = @_;", "my $n = shift; my $sum = shift;", "my $n = $_[0]; my $sum = $_[1];"];

function recurse(w) {
  const name = w.name("down");
  const step = w.pick([`${name}($n - 1, $sum . $n)`, `$n + ${name}($n - 1, $sum)`, `(${name}($n - 1), $sum)`]);
  return `show(${w.sub(name, `${w.pick(UNPACKING)} return $sum if $n < 1; ${step.replace(name, "Prog::$&")}`)}(${w.small()}, ${w.place()}));`;
}

export const structures = {
  statements: [
    (w) => refer(w, "scalars", `\\${w.scalar()}`, (name) => `$${name}`),
    (w) => refer(w, "scalars", `[${w.short()}]`, (name) => `${name}->[0]`),
    (w) => refer(w, "scalars", w.pick(["undef", "{}"]), (name) => `${name}->{deep}{er}`),
    (w) => refer(w, "arrays", w.pick([`\\@${w.array()}`, `[${w.few()}]`]), (name) => name),
    (w) => refer(w, "hashes", w.pick([`\\%${w.hash()}`, `{ a => ${w.short()} }`]), (name) => name),
    ...[records, closures, recurse],
    (w) => `{ my %seen; show(grep { !$seen{$_}++ } ${w.list()}) }`,
    (w) => `{ my $sum = 0; $sum ${w.word("+= -= *=")} $_ for ${w.list()}; show($sum) }`,
    (w) =>
      `{ my $n = ${w.leaf()}; for my $i (1 .. 3) { $n = $n ${w.word("* + - << %")} ${w.word("$i 3 65537 4294967296")} } show($n) }`,
    (w, array = w.array()) => `for my $i (0 .. $#${array}) { $${array}[$i] ${w.word("+= .= =")} $i }`,
    (w, array = w.array()) => `@${array}[0, 1] = @${array}[1, 0];`,
    (w) => `{ my %one = (a => ${w.short()}); while (my ($key, $value) = each %one) { show($key, $value) } }`,
    (w) =>
      attempt(
        `my $none; show(${w.pick(["@$none", "$$none", "$none->()", "map { 1 } @$none", "$#$none", "keys %$none"])}); show($none)`,
      ),
  ],
};
