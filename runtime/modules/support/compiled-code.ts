import { visibleFrames } from "../../program/blame.ts";
import type { Native } from "../../symbols/subs.ts";
import { toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { site } from "../../values/site.ts";

/** The modules being loaded, outermost first, after the file that asked for the first of them. */
function loadingChain(): string[] {
  const frames = visibleFrames().reverse();
  const loads = frames.flatMap(({ code, evaluating, pragmas }) =>
    !code && evaluating?.kind === "require" ? [{ from: pragmas.file, file: toCharacters(evaluating.text) }] : [],
  );
  const modules = loads.map(({ file }) => (file.endsWith(".pm") ? file.slice(0, -3).replaceAll("/", "::") : file));
  return loads.length > 0 ? [loads[0].from, ...modules] : [];
}

/** The message starts as perl's does when the shared library is missing, which modules with a fallback look for. */
export const refuseCompiledCode: Native = ([module]) => {
  const name = toCharacters(module ?? site.pragmas.package);
  const chain = loadingChain();
  const route = chain.length > 0 ? ` (${chain.join(" -> ")})` : "";
  fail(`Can't locate loadable object for module ${name} in @INC: it needs XS, which pl2js cannot load${route}`);
};
