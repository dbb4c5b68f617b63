// Strings that are used as numbers and numbers that are used as strings, and the operators that can tell afterwards.

const NUMERALS = ["12", "10", "007", "1.0", "3 ", "0 but true", "0x10", "1e1", "-3", "+5", "a9", "Zz", "inf", "9z"];

const numeral = (w) => `"${w.pick(NUMERALS)}"`;

function used(w, place) {
  const use = w.pick([
    `${place} + 0`,
    `${place} == 1`,
    `${place} * 1.5`,
    `${place} . ""`,
    `sprintf("%d", ${place})`,
    `int(${place})`,
  ]);
  return w.pick([`show(${use});`, `$held = ${use};`]);
}

function told(w, place) {
  return w.pick([
    `show(${place} ${w.word("& | ^")} ${numeral(w)});`,
    `show(${place} ${w.word("& | ^")} ${w.place()});`,
    `show(${place} ${w.word("& | ^")} ${place});`,
    `${place}++; show(${place});`,
    `${place} ${w.word("&= |= ^=")} ${numeral(w)};`,
    `show(-${place});`,
    `{ my $copy = ${place}; show($copy | "1", ++$copy) }`,
  ]);
}

export const numerals = {
  leaves: [numeral, (w) => w.place()],
  values: [
    (w) => `(${w.place()} ${w.word("& | ^")} ${w.pick([numeral(w), "6"])})`,
    (w) => `(-(${w.value()}))`,
    (w) => `(${w.value()} ** ${w.word("2 0 -1")})`,
    (w) => `do { use integer; ${w.value()} ${w.word("+ - * <")} ${w.value()} }`,
  ],
  statements: [
    (w, name = w.name("$v")) => w.declare("scalars", name, `my ${name} = ${numeral(w)};`),
    (w) => used(w, w.place()),
    (w) => told(w, w.place()),
    (w, place = w.place()) => {
      w.line(`${place} = ${w.pick([numeral(w), numeral(w), "12", "2.5"])};`);
      w.line(used(w, place));
      return told(w, place);
    },
  ],
};
