import type { Facts } from "../analyze/index.ts";
import type { Located, Subroutine, Unit } from "../ast/index.ts";
import { replay, type Step } from "./actions.ts";
import * as b from "./builders.ts";
import { type EmitOptions, Emitter, type Needs } from "./emitter.ts";
import { bodyFunction, subFunction } from "./subs.ts";

export { literalList, type Step, siteOf } from "./actions.ts";
export type { EmitOptions, Needs } from "./emitter.ts";
export { constantOf, userAttributes } from "./subs.ts";

export interface Emitted {
  /** The body of a function that sets the code up and returns it. */
  statements: b.JsStatement[];
  /** What it uses of the runtime. */
  imports: Set<string>;
  needs: Needs;
}

/** Gives `__DATA__`, and `__END__` in a main program, its handle. `whole` includes the code, for a seek back to it. */
function openData(e: Emitter, { data, text }: Unit, main: boolean, whole: boolean): b.JsStatement[] {
  if (!data || (data.marker === "__END__" && !main)) return [];
  const handle = e.glob(`${data.marker === "__END__" ? "main" : data.package}::DATA`);
  const contents = b.literal(whole ? text : data.text);
  return [
    b.statement(
      e.call(
        "openData",
        handle,
        contents,
        b.literal(whole ? data.offset : 0),
        b.literal(data.utf8),
        e.withPath(e.site.pragmas.file),
      ),
    ),
  ];
}

function finish(e: Emitter, statements: b.JsStatement[]): Emitted {
  const lines = [...e.callerLines].map(([pragmas, table]) =>
    b.statement(e.call("reportLines", b.id(pragmas), b.object(table))),
  );
  const start = e.facts.counting ? [] : [b.statement(e.call("setFreeing", b.literal(false)))];
  return { statements: [...start, ...e.hoisted, ...lines, ...statements], imports: e.imports, needs: e.needs };
}

export interface UnitOptions extends EmitOptions {
  /** Where the unit starts. */
  site: Located;
  main: boolean;
}

/** A unit for a built module: it replays the steps of its compilation, and returns its body. */
export function emitUnit(unit: Unit, steps: Step[], facts: Facts, options: UnitOptions): Emitted {
  const e = new Emitter(facts, options, options.site);
  const actions = steps.flatMap((step) => replay(e, step));
  const body = bodyFunction(e, unit.body.statements, undefined, options.main);
  const seeks = ["seek", "sysseek", "tell"].some((name) => e.imports.has(name) || e.needs.methods.has(name));
  return finish(e, [...actions, ...openData(e, unit, options.main, seeks), b.returns(body)]);
}

/** A unit whose actions have run. It returns its body, and after that the bodies of `subs`. */
export function emitRemainder(unit: Unit, subs: Subroutine[], facts: Facts, options: UnitOptions): Emitted {
  const e = new Emitter(facts, options, options.site);
  const bodies = subs.map((sub) => subFunction(e, sub));
  return finish(e, [
    ...openData(e, unit, options.main, true),
    b.returns(b.array([b.eager(bodyFunction(e, unit.body.statements, undefined, options.main)), ...bodies])),
  ]);
}

/** A sub that must run before its unit is complete. It returns the sub's body. */
export function emitSub(sub: Subroutine, facts: Facts, options: EmitOptions): Emitted {
  const e = new Emitter(facts, options, sub);
  return finish(e, [b.returns(b.eager(subFunction(e, sub)))]);
}
