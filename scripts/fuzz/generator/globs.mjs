// Globs, symbolic references and `goto`, which reach variables and subs by name at run time.
import { attempt } from "./control.mjs";

/** `local *name = ...`, after which the rest of the block can use `name`. */
function alias(w, kind, sigil, target) {
  const name = w.name("al");
  w.declare(kind, `${sigil}${name}`, `local *${name} = ${target};`);
}

const editList = (w) => w.sub("edit_list", 'local (*list) = @_; our @list; push @list, "l"; scalar @list');

export const globs = {
  sloppy: true,
  places: [
    (w) => `\${"${w.word("g k Prog::g made")}"}`,
    (w) => `\${"g" . "a"}[${w.small()}]`,
    (w) => `"gh"->{${w.key()}}`,
    (w) => `\${*${w.word("g k")}${w.pick(["", "{SCALAR}"])}}`,
  ],
  values: [
    (w) => `("" . *${w.word("g ga STDOUT")})`,
    (w) => `defined(&{"${w.word("nothing main::context")}"})`,
    (w) => `&{"${w.sub("doubled", "$_[0] x 2")}"}(${w.value()})`,
    (w) => `"Prog"->\${\\"${w.sub("invocant", '"@_"')}"}(${w.value()})`,
  ],
  lists: [() => '@{"ga"}', () => "@{*ga{ARRAY}}", () => 'sort(keys %{"Prog::gh"})'],
  statements: [
    (w) => alias(w, "scalars", "$", `\\${w.place()}`),
    (w) => alias(w, "scalars", "$", w.word('*g "k" \\*k')),
    (w) => alias(w, "arrays", "", w.pick([`\\@${w.array()}`, "*ga", `[${w.few()}]`])),
    (w) => alias(w, "hashes", "", w.pick([`\\%${w.hash()}`, "*gh"])),
    (w) => `local *${w.word("k ga gh")};`,
    (w) => `local *k = \\(my ${w.name("$v")} = ${w.short()});`,
    (w) => `show(${editList(w)}(${w.pick(["*ga", `\\@${w.array()}`])}));`,
    (w, name = w.name("c")) => `*${name} = \\${w.small()}; ${attempt(`$${name}++`)}`,
    (w, name = w.name("s")) => `*{"${name}"} = sub { $_[0] .= "${name}" }; &${name}(${w.place()});`,
    (w, name = w.name("$n")) => `for my ${name} (qw(g k)) { $${name} ${w.word("= .= +=")} ${w.small()} }`,
    (w) =>
      `show(${w.sub("AUTOLOAD", 'our $AUTOLOAD; $_[0] = "auto"; $AUTOLOAD').replace("AUTOLOAD", "missing")}(${w.place()}));`,
    (w) => attempt(`&{"ProgNone::${w.word("one two")}"}()`),
    (w, label = w.name("G")) => `goto ${label} if ${w.value()}; show("not skipped"); ${label}: show("${label}");`,
    (w, label = w.name("G"), count = w.name("$n")) =>
      `my ${count} = 0; ${label}: ${w.place()} .= "g"; goto ${label} if ++${count} < 2;`,
  ],
};
