// What old scripts that work are full of, without `use strict`.
import { attempt, loop } from "./control.mjs";
import { PATTERNS } from "./literals.mjs";

const joined = (w) => w.sub("joined", 'join "+", @_');

function countedWhile(w) {
  const count = w.name("$n");
  w.line(`my ${count} = ${w.small()};`);
  const tail = w.pick(["}", `} continue { show(${count}) }`]);
  loop(w, (item) => `${w.pick([`while (${count}-- > 0)`, `until (--${count} < 0)`])} { my ${item} = ${count};`, {
    tail,
  });
}

function eachMatch(w) {
  const text = w.name("$s");
  w.line(`my ${text} = substr(${w.value()}, 0, 3);`);
  loop(w, (item) => `while (${text} =~ /(.)/g) { my ${item} = $1;`);
}

export const idioms = {
  sloppy: true,
  places: [
    (w) => `$${w.array()}[${w.pick(["!0", '"1"', "1.7"])}]`,
    (w) => `$${w.hash()}{${w.pick(["1, 2", "+a", "-a", "1.0", "lc A"])}}`,
    (w) => `$$tree{${w.key()}}[${w.small()}]`,
    (w) => `\${$$tree{${w.key()}}}[${w.small()}]`,
    (w) => w.word("$Prog::g $Prog::plain ${g} ${Prog::k}"),
  ],
  leaves: [
    (w) => w.pick([`@${w.array()}[${w.small()}]`, `@${w.hash()}{"${w.key()}"}`]),
    (w) => w.word("(Word) (-Word) (main::) 010 0x1f 1_000 1. .5 v49.50 !1 !0 undef()"),
    (w) => w.place(),
    (w) => w.place(),
  ],
  values: [
    (w) => `scalar((${w.list()})[${w.word("0 1 -1 5")}])`,
    (w) => `scalar(() = ${w.list()})`,
    (w) => `scalar(my ($x, $y) = ${w.list()})`,
    (w) => `(@${w.array()} ${w.word("+ . == x")} ${w.small()})`,
    (w) => `(%${w.hash()} ? "some" : "none")`,
    (w) =>
      `"@{[ ${w.scalar()} ]} \${\\ ${w.scalar()} } $${w.array()}[$#${w.array()}] $${w.hash()}{'a'} @${w.array()}[0, 1]"`,
    (w) => `"${w.word("\\U \\L \\u \\Q \\u\\L")}${w.scalar()}\\E."`,
    (w) => `(${w.value()} ${w.word("and or xor")} ${w.value()})`,
    (w) => `(not ${w.value()})`,
    (w) => `scalar(&${joined(w)}(${w.list()}))`,
    (w) => `("${w.word("- ab")}" x ${w.word("2.7 -1 0 '2x'")})`,
    (w) => `[${w.leaf()}, ${w.leaf()}]->[!${w.value()}]`,
    // On a constant, perl 5.36 takes the constant's own truth for that of the count.
    (w) => `(${w.place()} =~ tr/a-z//)`,
    (w) => `(${w.value()} =~ "${w.word("a ^. 1")}" || 0)`,
  ],
  lists: [
    (w) => `(${w.word("'a'..'c' 'x'..'ab' '08'..'11' 2.5..4.5 '-2'..'1' 'a9'..'b1'")})`,
    (w) => `split(${w.pick(["' '", "//", "','", "/(,)/", "/^/"])}, ${w.value()}${w.pick(["", ", 2", ", -1"])})`,
    (w) => `(${w.list()})[1, 0]`,
    (w) => `map((${w.pick(["$_ => 1", "lc", '"$_"'])}), ${w.list()})`,
    (w) => `grep(!/${w.pick(PATTERNS)}/, ${w.list()})`,
    (w) => `sort(map("$_", ${w.list()}))`,
  ],
  statements: [
    (w) => w.scope.inSub && `show(&${joined(w)});`,
    (w) => w.scope.inSub && `&${w.sub("drop_first", "shift")}; show(scalar @_);`,
    (w) => w.scope.inSub && `local ($g, $k) = @_;`,
    (w) => `local (${w.word("$g $k @ga %gh $gh{a} $ga[1] @gh{'a','b'}")});`,
    () => "local $k = $k;",
    (w) => `local ${w.word('$" $; $, $\\')} = "${w.word(": ~")}"; print STDOUT ${w.leaf()}, "@${w.array()}", "\\n";`,
    (w) =>
      `@${w.word(`${w.array()}[1] ${w.hash()}{"a"}`)}${w.pick(["++", " += 2", ' .= "s"', " =~ s/./-/", ` = ${w.few()}`, " ||= 4"])};`,
    (w) => `$#${w.array()} ${w.pick(["= -1", "= 2", "--", "+= 1"])};`,
    (w) => `undef ${w.pick([w.place(), `@${w.array()}`, `%${w.hash()}`])};`,
    (w) => `%${w.hash()} = (${w.pick(["'a'", "'a', 1, 'b'", "'a', 1, 'a', 2"])});`,
    (w) => `@${w.hash()}{"a", "b"} = ${w.pick(["()", "(1) x 2", w.few()])};`,
    (w, copy = w.name("$v")) =>
      w.declare("scalars", copy, `(my ${copy} = ${w.short()}) =~ ${w.word("s/a/b/ tr/a-z/A-Z/ s/^/0/")};`),
    (w, name = w.name("$v")) => `my ${name} = ${w.short()} if ${w.value()}; show(${name});`,
    (w, name = w.name("$v")) => `for (1 .. 2) { my ${name} if $Prog::never; show(${name}++) }`,
    (w) => `${w.value()} ${w.word("&& || and or")} show("then");`,
    (w) => `(${w.value()} ? ${w.place()} : ${w.place()}) = ${w.short()};`,
    (w) => `${w.word("chop chomp")}(${w.place()} = ${w.short()});`,
    (w) => `${w.place()} = ${w.scalar()} = ${w.small()};`,
    (w) =>
      `local $_ = ${w.short()}; ${w.pick(["s/a/b/", "y/a-z//cd", "chop", "/(.)/ && show($1)", "show(length)"])}; show($_);`,
    (w) => `show(map { scalar(($_ == 2) ${w.word(".. ...")} ($_ >= ${w.small()})) } 1 .. 4);`,
    (w) => `${w.value()} =~ /${w.pick(PATTERNS)}/ and show(${w.word("$` $& $' $+ $1 $2 @- @+")});`,
    (w) => attempt(`${w.word("warn die")} ${w.value()}`),
    (w, i = w.name("$i")) =>
      w.block(`my ${i} = 0; do {`, { loops: [], tail: `} ${w.pick([`while (++${i} < 2)`, `until ${i}++`])};` }),
    (w, i = w.name("$i")) => loop(w, (item) => `for (${i} = 0, ${item} = 5; ${i} <= 1; ${i} += 1) {`),
    (w) => w.block(`foreach $k (map { $_ } ${w.few()}) {`),
    (w) => w.block(`if (${w.value()}) { show("if") } elsif (${w.value()}) {`),
    (w) => loop(w, (item) => `{ my ${item} = ${w.short()};`),
    ...[countedWhile, eachMatch],
  ],
};
