// The built-in functions for text and lists, with whatever operands a program may give them.
import { attempt } from "./control.mjs";
import { PATTERNS } from "./literals.mjs";

const offset = (w) => w.word("0 1 2 5 -1 -2 -9 1.5 undef '1x'");
const FORMATS = "%s%s %2\\$s %.2s %+d %e %b %#o %#x %vd %5s%% %.0f %03s %u %z".split(" ");
const TEMPLATES = "A3 a2 Z* C n N w U H2 (A1)* C/a".split(" ");

export const functions = {
  values: [
    (w) => `${w.word("lc lcfirst quotemeta hex oct ref")}(${w.value()})`,
    (w) => `${w.word("index rindex")}(${w.value()}, ${w.leaf()}${w.pick(["", `, ${offset(w)}`])})`,
    (w) => w.part(`substr(${w.value()}, ${offset(w)}${w.pick(["", `, ${offset(w)}`])})`),
    (w) => `sprintf("${w.pick(FORMATS)}", ${w.list()})`,
    (w) => `sprintf("${w.word("%*s %-*s %.*f")}", ${offset(w)}, ${w.value()})`,
    (w) => `chr(${w.value()} % 300)`,
    (w) => `sqrt(abs(${w.value()}))`,
    (w) => `join(${w.leaf()}, ${w.list()})`,
    (w) => `(${w.value()} x ${offset(w)})`,
    // Not bare, as perl 5.36 would test the constant that `tr` works on in place of the result.
    (w) => `("" . (${w.value()} =~ ${w.pick([`s/${w.pick(PATTERNS)}/[$1]/gr`, "tr/a-z/A-C/dr", "tr/a-z/_/csr"])}))`,
    (w) => `(${w.value()} =~ /^\\Q${w.scalar()}\\E./ || 0)`,
    (w) => `($${w.array()}[${offset(w)}] . "")`,
    (w) => `List::Util::${w.word("max sum minstr")}(${w.list()})`,
    (w) => `Scalar::Util::looks_like_number(${w.value()})`,
  ],
  lists: [
    (w) => `sort({ ${w.pick(["$a <=> $b", "$b cmp $a"])} } ${w.leaf()}, ${w.leaf()})`,
    (w) => `List::Util::uniq(${w.list()})`,
    (w) => `%${w.hash()}{"a", "b"}`,
  ],
  statements: [
    (w) => attempt(`substr(${w.place()}, ${offset(w)}, ${offset(w)}) = ${w.short()}`),
    (w) => attempt(`show(substr(${w.place()}, ${offset(w)}, ${offset(w)}, "new"))`),
    (w) => attempt(`show(splice(@${w.array()}, ${offset(w)}${w.pick(["", `, ${offset(w)}`, `, 1, ${w.few()}`])}))`),
    (w) => attempt(`$${w.array()}[${offset(w)}] = ${w.short()}`),
    (w) => attempt(`show(${w.value()} ${w.word("/ %")} ${w.value()})`),
    (w) => attempt(`show(unpack("H*", pack("${w.pick(TEMPLATES)}", ${w.leaf()})))`),
    (w) => attempt(`show(unpack("${w.pick(TEMPLATES)}", ${w.value()}))`),
    (w) => attempt(`vec(${w.place()}, ${w.small()}, 8) = 65`),
    (w) => attempt(`show(vec(${w.value()}, ${w.small()}, ${w.word("1 4 16")}))`),
    (w) => `show(${w.word("chop chomp")}(${w.pick([w.place(), `@${w.array()}`])}));`,
    // Perl would read a replacement that is only a variable twice, and so warn twice, where the subject is a float.
    (w) =>
      `show(scalar(${w.place()} =~ ${w.pick([`s/${w.pick(PATTERNS)}//g`, "tr/a-z//d", "tr/a-b/x/s", `s/^./${w.scalar()}${w.warns ? "-" : ""}/`])}));`,
    (w, place = w.place()) =>
      `show(scalar(${place} =~ /${w.pick(PATTERNS)}/g${w.pick(["", "c"])})); show(pos(${place}));`,
    (w, place = w.place()) => `pos(${place}) = ${offset(w)}; show(${place} =~ /\\G(.)/);`,
    (w) => `show(delete ${w.pick([`@${w.hash()}{"a", "c"}`, `$${w.array()}[${w.small()}]`, `local $gh{a}`])});`,
    (w, array = w.array()) => `@${array} = ${w.word("reverse sort")} @${array};`,
    (w) => `${w.place()} x= ${w.word("0 1 -1")};`,
  ],
};
