import type { Facts } from "../analyze/facts.ts";
import type { Located, Subroutine, Unit } from "../ast/index.ts";
import * as ir from "../ir/index.ts";
import { replay, type Step } from "./actions.ts";
import { Lowering, type LowerOptions, type Needs } from "./lowering.ts";
import { bodyFunction, subFunction } from "./subs.ts";

export interface Lowered {
  unit: ir.Unit;
  needs: Needs;
}

export interface UnitOptions extends LowerOptions {
  /** Where the unit starts. */
  site: Located;
  main: boolean;
}

/** Gives `__DATA__`, and `__END__` in a main program, its handle. Any file may seek back in that to the code. */
function openData(l: Lowering, { data, text }: Unit, main: boolean): ir.Statement[] {
  if (!data || (data.marker === "__END__" && !main)) return [];
  const handle = l.glob(`${data.marker === "__END__" ? "main" : data.package}::DATA`);
  const about = [text, data.offset, data.utf8].map(ir.literal);
  return [ir.statement(ir.op("openData", handle, ...about, l.withPath(l.site.pragmas.file)))];
}

function asModule({ isTrue }: Unit, body: ir.Sub): ir.Expression {
  return isTrue ? ir.op("trueModule", body) : body;
}

function finish(l: Lowering, statements: ir.Statement[]): Lowered {
  const lines = [...l.callerLines].map(([pragmas, table]) =>
    ir.statement(ir.op("reportLines", ir.id(pragmas), ir.object(table))),
  );
  return { unit: { names: l.names, hoisted: l.hoisted, body: [...lines, ...statements] }, needs: l.needs };
}

/** A unit for a built module: it replays the steps of its compilation, and returns its body. */
export function lowerUnit(unit: Unit, steps: Step[], facts: Facts, options: UnitOptions): Lowered {
  const l = new Lowering(facts, options, options.site);
  const actions = steps.flatMap((step) => replay(l, step));
  const name = l.names.take(options.main ? "main" : "fileBody");
  const source = { from: 0, to: unit.text.length };
  const body = Object.assign(bodyFunction(l, unit.body.statements, undefined, options.main), {
    name,
    isDeclared: true,
    source,
  });
  return finish(l, [...actions, ...openData(l, unit, options.main), ir.returns(asModule(unit, body))]);
}

/** A unit whose actions have run. It returns its body, and after that the bodies of `subs`, with their gaps. */
export function lowerRemainder(
  unit: Unit,
  subs: (Subroutine | undefined)[],
  facts: Facts,
  options: UnitOptions,
): Lowered {
  const l = new Lowering(facts, options, options.site);
  const bodies = subs.map((sub) => (sub ? subFunction(l, sub) : ir.undefinedValue()));
  const data = openData(l, unit, options.main);
  const body = bodyFunction(l, unit.body.statements, undefined, options.main);
  return finish(l, [...data, ir.returns(ir.array([asModule(unit, Object.assign(body, { eager: true })), ...bodies]))]);
}

/** A sub that must run before its unit is complete. It returns the sub's body. */
export function lowerSub(sub: Subroutine, facts: Facts, options: LowerOptions): Lowered {
  const l = new Lowering(facts, options, sub);
  return finish(l, [ir.returns(Object.assign(subFunction(l, sub), { eager: true }))]);
}
