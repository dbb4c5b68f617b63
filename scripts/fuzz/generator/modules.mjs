// Code in other files, or made at run time: homes for the other topics' definitions, and subs that act from afar.
import { aliased } from "./aliases.mjs";
import { attempt } from "./control.mjs";
import { inSomeContext, subBody } from "./subs.mjs";

const anonymous = (traits, body) => `sub ${traits} { ${body} }`;

/** The code gets a name, as its number would depend on the programs that ran before. */
const evaluated = (code) => `eval("#line 1 text\\n" . '${code.replace(/['\\]/g, "\\$&")}')`;

/** A sub of the module sees only the module's variables, so it can be passed any of the script's. */
function moduleSub(w) {
  if (w.lines !== w.parts.body) return;
  const [name, parameter] = [w.name("m"), w.name("$v")];
  w.within("module", () => {
    const head = `push @EXPORT, "${name}"; sub ${name} { my ${parameter} = $_[0];`;
    subBody(w, head, "}", w.seeing(parameter, "$_[0]"));
  });
  w.declare("callees", name);
  return attempt(inSomeContext(w, `${name}(${aliased(w)})`).slice(0, -1));
}

function leaveFromSub(w) {
  const [jump, label] = [w.word("next last"), w.pick(["", ...w.scope.loops])];
  return w.scope.loops.length > 0 && `${w.sub(`${jump}_${label}`, `${jump} ${label}`)}() if ${w.value()};`;
}

function redefine(w) {
  const name = w.sub("replaced", '"first"');
  const replace = w.sub("replace", `*${name} = sub { $_[0] = "second" }; return`);
  return w.pick([`${replace}();`, `local *${name} = sub { "local" };`, `show(${name}(${w.place()}));`]);
}

export const modules = {
  homes: [
    {
      early: true,
      part: "module",
      sub: (w, name, traits, body) => w.parts.module.push(`push @EXPORT, "${name}"; sub ${name} ${traits} { ${body} }`),
    },
    {
      early: true,
      part: "module",
      sub: (w, name, traits, body) =>
        w.parts.module.push(`{ no strict "refs"; *{ caller() . "::${name}" } = ${anonymous(traits, body)} }`),
    },
    { part: "required", sub: (w, name, traits, body) => w.parts.required.push(`sub ${name} ${traits} { ${body} }`) },
    { sub: (w, name, traits, body) => w.parts.required.push(`*${name} = ${anonymous(traits, body)};`) },
    { sub: (w, name, traits, body) => w.parts.above.push(evaluated(`sub ${name} ${traits} { ${body} }`) + ";") },
  ],
  statements: [
    ...[moduleSub, moduleSub, moduleSub, leaveFromSub, leaveFromSub, redefine, redefine],
    (w) => `${w.sub("set_global", "$Prog::g = $_[0]; $Prog::k++")}(${w.short()});`,
    (w) => `show(${w.place()}, ${w.sub("read_global", "($Prog::k, $Prog::gh{a}, scalar @Prog::ga)")}());`,
    (w) => `show(${w.sub("called_from", "(caller 0)[0, 2, 4, 5]")}());`,
    (w) =>
      `show(${w.sub("jump", `unshift @_, "j"; goto &${w.sub("landing", "$_[1] .= $_[0]; main::context()")}`)}(${w.place()}));`,
    (w) =>
      `show(${w.sub("call_back", 'local $_ = "theirs"; local $Prog::k = 9; $_[0]->()')}(sub { ($_, ${w.value()}) }));`,
    (w) => `show(${evaluated(w.value())}, $@);`,
    (w) => `${evaluated(`${w.place()} = ${w.short()}`)};`,
  ],
};
