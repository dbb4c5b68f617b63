// The rows of the matrix: every way to name a place or a list.

/** A place is `[code, setup, state]`: it stands after `setup`, and `state` lists what a use of it could have changed. */
const over = (setup, state, codes) => codes.map((code) => [code, setup, state]);

const TWO = "my $x = 12; my $y = 34;";
const ARRAY = "my @a = (12, 34, 56); my $i = 1;";
const HASH = 'my %h = (k => 12, l => 34); my $k = "k";';
/** With one key, the order of keys cannot show. */
const SMALL_HASH = "my %h = (k => 12);";

const VARIABLES = [
  ...over(TWO, "$x, $y", ["$x", "($x)", "+$x", "${\\$x}", "scalar($x)", "($x, $y)", "(($x) x 2)", "($x, $y)[1]"]),
  ["$x", "my $x;", "$x"],
  ["$x", 'my $x = "a1\\n";', "$x"],
  ["$x", "my $x = 12; my $read = sub { $x };", "$read->()"],
  ["$x", "state $x = 12;", "$x"],
  ["my $x", "", ""],
  ["$_", "local $_ = 12;", "$_"],
  ["$_[0]", "", "@_"],
  ["$_[3]", "", "@_"],
  ["@_", "", "@_"],
  ...over("our $g = 12;", "$g", ["$g", "local $g", "${*g}", '${"g"}']),
  ...over("our @g = (12, 34);", "@g", ["@g", "$g[1]", "local @g", '@{"g"}']),
  ["$ENV{MATRIX}", "local $ENV{MATRIX} = 12;", "$ENV{MATRIX}"],
];

const CONTAINERS = [
  ...over(ARRAY, "@a", [
    ...["$a[0]", "$a[$i]", "$a[-1]", "$a[4]", "$a[-9]", "local $a[1]", "$#a"],
    ...["@a", "(@a)", "(undef, @a)", "@a[0, 1]", "@a[$i]", "@a[2 .. 4]", "%a[0, 1]", "values(@a)", "(@a)[0, 2]"],
  ]),
  ["@a", "my @a; $a[2] = 12;", "map exists $a[$_] ? $a[$_] : 'none', 0 .. $#a"],
  ["@a", "my @a;", "@a"],
  ...over(HASH, "{%h}", [
    ...["$h{k}", "$h{$k}", "$h{new}", "$h{1, 2}", "$h{new}{k}", "local $h{k}"],
    ...['@h{"k", "l"}', "@h{$k}", '@h{"k", "new"}', '%h{"k", "l"}', 'local @h{"k", "new"}'],
  ]),
  ...over(SMALL_HASH, "{%h}", ["%h", "values(%h)", "keys(%h)", "each(%h)"]),
];

const REFERENCES = [
  ...over("my $r = [12, 34];", "$r", ["$r->[0]", "$$r[3]", "@$r", "$r->@*", "@$r[0, 1]", "$#$r"]),
  ...over("my $r = { k => 12 };", "$r", ["$r->{k}", "$r->{new}", "%$r", "values(%$r)", '$r->@{"k", "new"}']),
  ["$$r", "my $r = \\(my $x = 12);", "$x"],
  ...over("my $u;", "$u", ["$$u", "$u->[1]", "$u->{k}[0]", "@$u", "@$u{1, 2}", "values(%$u)"]),
];

const PARTS = [
  ...over("my $x = 1234;", "$x", ["substr($x, 1, 2)", "vec($x, 0, 8)"]),
  ["substr($h{k}, 1)", SMALL_HASH, "{%h}"],
  ["pos($x)", 'my $x = "1" x 20; pos($x) = 2;', "pos $x"],
];

const OPERATORS = [
  ...over(TWO, "$x, $y", [
    ...["($x ? $x : $y)", "(!$x ? $x : $y)", "($x ? $y : 5)", "($x || $y)", "($x && $y)", "($x // $y)"],
    ...["($x = $y)", "(my $z = $x)", "($x += 1)", '($x .= "5")', "($x ||= 5)", "($x &&= 5)", "(++$x)", "($x++)"],
    ...["(($x, $y) = (56, 78))", "do { $x }", "do { my $z = 1; $x }", "do { if ($y) { $x } else { $y } }"],
    ...["eval { $x }", '"$x"', "($x + 0)"],
  ]),
  ...over(HASH, "{%h}", ["($h{new} || $h{k})", "($k ? $h{new} : $h{k})", "do { $h{new} }", "delete($h{k})"]),
  ...over(ARRAY, "@a", [
    ...["grep($_ > 20, @a)", "map($_, @a)", "sort(@a)", "(sort { $b <=> $a } @a)", "reverse(@a)"],
    ...["reverse(sort(grep(1, @a)))", "($i ? @a : ())", "(!$i || @a)", "do { @a }", "(@a = (78, 90))"],
    ...["(my @copy = @a)", "shift(@a)", "splice(@a, 0, 2)"],
  ]),
  ["grep(1, values(%h))", SMALL_HASH, "{%h}"],
];

const CONSTANTS = [
  ...over("", "", ["12", '"text"', "undef", "(1 .. 2)", "()"]),
  ["TWELVE", "use constant TWELVE => 12;", "TWELVE"],
  ["$1", '"12" =~ /(\\d+)/;', "$1"],
];

const LIBRARY = [
  ...over(`use List::Util qw(first max reduce uniq head pairvalues); ${ARRAY}`, "@a", [
    ...["(first { $_ > 20 } @a)", "max(@a)", "uniq(@a)", "head(2, @a)", "pairvalues(@a[0, 1])"],
  ]),
  ["shuffle(@a)", "use List::Util 'shuffle'; my @a = 12;", "@a"],
];

const MAGICAL = [
  ["$t", "tie my $t, 'Tie::StdScalar'; $t = 12;", "$t"],
  ...over("tie my @t, 'Tie::StdArray'; @t = (12, 34);", "@t", ["$t[0]", "@t"]),
  ...over("tie my %t, 'Tie::StdHash'; %t = (k => 12);", "{%t}", ["$t{k}", "$t{new}", "values(%t)"]),
  ["$o->[0]", "my $o = bless { items => [12] }, 'Listed';", "$o->{items}"],
];

/** These call the subs of `subs.mjs`, whose package is written `HOME`. */
const CALLS = [
  ...over("local $HOME::scalar = 12;", "$HOME::scalar", [
    ...["HOME::scalar_place()", "HOME->scalar_place", "(\\&HOME::scalar_place)->()", "HOME::scalar_value()"],
  ]),
  ["HOME::array_place()", "local @HOME::array = (12, 34);", "@HOME::array"],
  ["$o->field_place", "my $o = bless {}, 'HOME';", "{%$o}"],
  ["HOME::first_place($x)", "my $x = 12;", "$x"],
];

export const PLACES = [
  ...[...VARIABLES, ...CONTAINERS, ...REFERENCES, ...PARTS, ...OPERATORS],
  ...[...CONSTANTS, ...LIBRARY, ...MAGICAL, ...CALLS],
];
