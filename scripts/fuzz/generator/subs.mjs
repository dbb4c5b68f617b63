// Named subs and closures that share the variables around them, and so are passed only scalars.

/** The body of a sub, between `head` and `tail`. */
export function subBody(w, head, tail, changes) {
  const last = () =>
    w.oneOf(
      () => `${w.short()};`,
      () => `return ${w.few()};`,
      () => "main::context();",
    );
  w.block(head, { loops: [], callees: [], inSub: true, last, tail, ...changes });
}

export function inSomeContext(w, call) {
  return w.pick([`${call};`, `show(${call});`, `show(scalar ${call});`]);
}

const call = (w) => w.scope.callees.length > 0 && inSomeContext(w, `${w.pick(w.scope.callees)}(${w.scalar()})`);

export const subs = {
  homes: [
    {
      early: true,
      part: "above",
      sub: (w, name, traits, body) => w.parts.above.push(`sub ${name} ${traits} { ${body} }`),
    },
    { sub: (w, name, traits, body) => w.parts.below.push(`sub ${name} ${traits} { ${body} }`) },
  ],
  statements: [
    (w, name = w.name("$f"), parameter = w.name("$v")) => {
      subBody(w, `my ${name} = sub { my ${parameter} = $_[0];`, "};", w.seeing(parameter));
      w.declare("callees", `${name}->`);
      return call(w);
    },
    (w, name = w.name("f"), parameter = w.name("$v")) => {
      if (w.scope.depth < 3) return;
      subBody(w, `sub ${name} { my (${parameter}) = @_;`, "}", w.seeing(parameter));
      w.declare("callees", name);
      return call(w);
    },
    ...[call, call, call],
    (w) => w.scope.inSub && `return ${w.short()} if ${w.value()};`,
    (w) => w.scope.inSub && `$_[0] = ${w.short()};`,
  ],
};
