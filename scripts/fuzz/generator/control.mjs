// Branches, loops, `eval`, and the ways to leave them.

/** A loop with a label, whose `head` is given the loop's variable. */
export function loop(w, head, { tail, ...changes } = {}) {
  const [variable, label] = [w.name("$v"), w.name("L")];
  w.block(`${label}: ${head(variable)}`, { ...w.seeing(variable), loops: [...w.scope.loops, label], tail, ...changes });
}

/** A statement that may die, and a report of whether it did. */
export function attempt(statement) {
  return `eval { ${statement}; 1 } or show("caught", $@);`;
}

const leave = (w) => w.scope.loops.length > 0 && `${w.word("next last")} ${w.pick(w.scope.loops)} if ${w.value()};`;

export const control = {
  statements: [
    (w) => w.block(`if (${w.value()}) {`),
    (w) => w.block(`unless (${w.value()}) {`, { tail: '} else { show("else") }' }),
    (w) => w.block("{;"),
    (w) => loop(w, (item) => `for my ${item} (${w.pick([`0 .. ${w.small()}`, `map { $_ } ${w.few()}`])}) {`),
    (w) => loop(w, (item) => `for my ${item} (${w.scalar()}, ${w.scalar()}) {`),
    (w, i = w.name("$i")) => loop(w, (item) => `for (my ${i} = 0; ${i} < 2; ${i}++) { my ${item} = ${i};`),
    (w) =>
      w.block("eval {", {
        loops: [],
        inSub: false,
        last: () => `die "stop\\n" if ${w.value()};`,
        tail: '1 } or show("caught", $@);',
      }),
    ...[leave, leave, leave],
  ],
};
