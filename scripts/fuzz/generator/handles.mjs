// Files in memory, through lexical and bareword handles. Each is closed, as warnings name the last one that was read.
import { attempt } from "./control.mjs";

const TEXTS = ["one\\ntwo\\n", "a,b\\n\\n\\nc", "0", ""];

function withHandle(w, mode, target, steps) {
  const [bareword, name] = [w.oneIn(2), w.name("FH")];
  const handle = bareword ? name : `$${name}`;
  w.line(`{ open(${bareword ? "" : "my "}${handle}, "${mode}", ${target}) or die;`);
  for (let count = 1 + w.below(3); count > 0; count--) w.line(attempt(w.pick(steps(handle))()));
  w.line(`close(${handle}); }`);
}

const reading = (w) => (handle) => [
  () => `show(scalar <${handle}>, $.)`,
  () => `show(<${handle}>)`,
  () => `${w.place()} ${w.word("= .=")} <${handle}>`,
  () => `chomp(${w.place()} = <${handle}>)`,
  () => `local $_; while (<${handle}>) { chomp; show($_, ${w.value()}) }`,
  () => `local $/ = ${w.word('undef "" "," \\2')}; show(<${handle}>)`,
  () => `show(read(${handle}, ${w.place()}, 2${w.pick(["", ", 1", ", -1"])}))`,
  () => `show(eof(${handle}), tell(${handle}), getc(${handle}))`,
  () => `show(seek(${handle}, ${w.small()}, 0))`,
  () => `show(print ${handle} "x")`,
  () => `close(${handle}); show(scalar <${handle}>)`,
  () => `show(${w.sub("read_line", "my $in = shift; scalar <$in>")}(\\*{${handle}}))`,
];

/** Reading a file that is an undefined scalar has perl warn up to seven times that the handle is undefined. */
const writing = (w, isDefined) => (handle) => [
  () => `print ${handle} (${w.list()})`,
  () => `printf ${handle} ("${w.word("%s %d %3s|%s")}", ${w.value()})`,
  () => `local ($,, $\\) = ("-", "!"); print {*{${handle}}} ${w.leaf()}, ${w.leaf()}`,
  () => `my $old = select(${handle}); print 1; select($old)`,
  () => `show(tell(${handle}), seek(${handle}, ${w.small()}, 0))`,
  () => (isDefined || !w.warns ? `show(scalar <${handle}>)` : `show(fileno(${handle}))`),
  () => `close(${handle}); show(print ${handle} "x")`,
];

export const handles = {
  statements: [
    (w) => withHandle(w, "<", `\\"${w.pick(TEXTS)}"`, reading(w)),
    (w, text = w.name("$v")) => {
      const [start, mode] = [w.pick(["", ' = "old"', " = 12"]), w.word("> >> +<")];
      // Emptying a number leaves perl with its old value beside the empty string.
      w.line(`my ${text}${mode === ">" ? start.replace("12", '"12"') : start};`);
      withHandle(w, mode, `\\${text}`, writing(w, start !== ""));
      w.declare("scalars", text, `show(${text});`);
    },
  ],
};
