// The operators and variables of every program.
import { NUMBERS, PATTERNS, STRINGS } from "./literals.mjs";

export const expressions = {
  places: [
    (w) => `$${w.array()}[${w.small()}]`,
    (w) => `$${w.hash()}{${w.key()}}`,
    (w) => `$tree->{${w.key()}}[${w.small()}]`,
  ],
  leaves: [(w) => w.pick(NUMBERS), (w) => w.pick(STRINGS), (w) => w.place(), (w) => w.place(), (w) => `${w.small()}`],
  values: [
    (w) => `(${w.value()} ${w.word("+ - * + -")} ${w.value()})`,
    (w) => `(${w.value()} ${w.word("/ %")} ${w.word("3 -7 10 4294967296")})`,
    (w) => `((0 + ${w.value()}) ${w.word("& | ^")} ${w.word("255 0xFFFFFFFF 5")})`,
    (w) => `(${w.value()} ${w.word("<< >>")} ${w.word("1 8 31 40")})`,
    (w) => `(${w.value()} ${w.word("< == >= != eq lt cmp <=>")} ${w.value()})`,
    (w) => `(${w.value()} ${w.word("&& || // .")} ${w.value()})`,
    (w) => `(${w.value()} ? ${w.value()} : ${w.value()})`,
    (w) => `${w.word("length int abs uc ucfirst defined ord !")}(${w.value()}${w.pick(["", " // 1"])})`,
    (w) => w.part(`substr(${w.value()}, ${w.small()}, ${w.small()})`),
    (w) => `"<${w.scalar()}:@${w.array()}>"`,
    (w) => `scalar(${w.pick([`@${w.array()}`, `keys %${w.hash()}`, `reverse(${w.value()})`, "main::context()"])})`,
    (w) => w.pick([`$#${w.array()}`, `exists($${w.hash()}{${w.key()}})`]),
    (w) => `join("-", ${w.list()})`,
    (w) => `sprintf("${w.word("%s %5.2f %d %03x %-4s %g")}", ${w.value()})`,
    (w) => `(${w.value()} =~ /${w.pick(PATTERNS)}/ ? "[$1]" : "no")`,
    (w) => `do { my $t = ${w.value()}; $t . ${w.value()} }`,
  ],
  flatLists: [
    (w) => `@${w.array()}`,
    (w) => `(${w.leaf()}, ${w.leaf()})`,
    (w) => `(${w.leaf()}, ${w.leaf()}, ${w.leaf()})`,
    (w) => w.pick([`(1 .. ${w.small()})`, "()"]),
  ],
  lists: [
    (w) => `(${w.list()}, ${w.value()})`,
    (w) => `map({; ${w.pick(["$_ . 1", "($_, 2)", "$_ ? $_ : ()", "length"])} } ${w.list()})`,
    (w) => `grep({ ${w.pick(["defined", "$_", "/a/", "$_ > 1"])} } ${w.list()})`,
    (w) => `sort({ ${w.pick(["$a cmp $b", "length($b) <=> length($a)"])} } map { "$_" } ${w.list()})`,
    (w) => `reverse(${w.list()})`,
    // The two items are never one temporary, whose string perl would let the first user take away.
    (w) => `(map { $_ } ${w.list()})[-1, -2]`,
    (w) => `map({ "$_" } @${w.array()}[0, 1], @${w.hash()}{qw(a b)})`,
    // With a bare `$_` as the key, perl would blame an element that is never fetched for any undefined value nearby.
    (w, hash = w.hash()) => `map({ ($_, $${hash}{"$_"}) } sort keys %${hash})`,
    (w) => `split(/${w.pick(PATTERNS)}/, ${w.value()})`,
    (w) => `("" . ${w.value()}) =~ /${w.pick(PATTERNS)}/${w.pick(["", "g"])}`,
    (w) => `((${w.value()}) x ${w.small()})`,
    () => "main::context()",
  ],
};
