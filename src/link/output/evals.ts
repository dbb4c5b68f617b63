// The evals of a build, as calls that hand them to the runtime.

import type * as ES from "estree";
import * as runtime from "../../../runtime/index.ts";
import { evalKey, serialsIn, serialsOf } from "../../../runtime/program/built-evals.ts";
import type { Pragmas } from "../../../runtime/values/site.ts";
import { textLike } from "../../../runtime/values/text.ts";
import * as b from "../../emit/builders.ts";
import type { Translated } from "../../pipeline.ts";
import type { Link } from "../compile-time/evaluate.ts";
import type { ForeseenEval } from "../graph/foreseen-evals.ts";
import type { Graph } from "../graph/graph.ts";
import { portablePath } from "../graph/portable-paths.ts";
import type { ModuleParts } from "./entry.ts";

type Respell = (text: string) => string;

/** Generated code names the files that asked for it, which have other paths in the built program. */
function respelling({ entry, files }: Graph): Respell {
  const moved = [entry, ...files.values()]
    .map(({ path, name }) => [path, portablePath(path, name)])
    .filter(([path, portable]) => path !== portable);
  return (text) =>
    text.includes("/") ? moved.reduce((changed, [from, to]) => changed.replaceAll(from, () => to), text) : text;
}

/** Changes the strings of a tree in place. Those that hold a serial are renumbered when it runs. */
function adaptStrings(root: object, respell: Respell): void {
  const pending = [root];
  const seen = new Set<object>();
  for (const holder of pending) {
    for (const [slot, child] of Object.entries(holder)) {
      if (typeof child !== "object" || child === null || slot === "loc") continue;
      const isName = slot === "key" && child.type === "Identifier" && serialsIn(child.name).length > 0;
      const { type, value } = (isName ? b.literal(child.name) : child) as ES.Literal;
      if (type !== "Literal" && !seen.has(child)) {
        seen.add(child);
        pending.push(child);
      }
      if (type !== "Literal" || typeof value !== "string") continue;
      const text = respell(value);
      const literal = text === value && !isName ? child : b.literal(text);
      const isNumbered = serialsIn(text).length > 0;
      if (isNumbered && slot === "key") Object.assign(holder, { computed: true, shorthand: false });
      Object.assign(holder, { [slot]: isNumbered ? b.call(b.index(b.id("links"), b.literal(0)), literal) : literal });
    }
  }
}

function storedPragmas({ file, package: home, hints, warnings, hintHash }: Pragmas, respell: Respell): b.JsExpression {
  const pairs = [...(hintHash ?? [])].map(([key, value]) =>
    b.array([b.literal(key), b.literal(typeof value === "object" ? runtime.toCharacters(value) : value)]),
  );
  return b.object({
    file: b.literal(respell(file)),
    package: b.literal(home),
    hints: b.literal(hints),
    warnings: warnings === undefined ? undefined : b.literal(warnings),
    hintHash: pairs.length > 0 ? b.array(pairs) : undefined,
  });
}

function description(found: ForeseenEval, respell: Respell): b.JsExpression {
  const { text, source, pragmas, lexicals, links, subs, error } = found;
  const spellings = Object.keys(lexicals);
  const stored = (link: Link): b.JsExpression => {
    if ("sigil" in link) return b.literal(spellings[-1 - link.number]);
    return link === pragmas ? b.literal(null) : storedPragmas(link, respell);
  };
  const signatures = Object.entries(subs).map(([name, signature]) => [name, b.literal(signature)]);
  return b.object({
    key: b.literal(evalKey(textLike(text, respell(source)), pragmas, lexicals)),
    serials: b.array(serialsOf(text, pragmas, lexicals).map(b.literal)),
    exact: found.exact ? b.literal(true) : undefined,
    links: b.array(links.map(stored)),
    subs: signatures.length > 0 ? b.object(Object.fromEntries(signatures)) : undefined,
    error:
      error === undefined ? undefined : b.literal(respell(error).replace(/\(@INC contains:.*?\)/, "(@INC contains:)")),
  });
}

export function linkEvals(parts: ModuleParts, graph: Graph): void {
  const respell = respelling(graph);
  for (const found of graph.evals) {
    const { statements, imports } = found.emitted as Translated;
    for (const imported of imports) parts.runtimeNames.add(imported);
    adaptStrings(statements, respell);
    parts.perform(parts.callRuntime("defineEval", description(found, respell), b.arrow(["links"], statements)));
  }
}
