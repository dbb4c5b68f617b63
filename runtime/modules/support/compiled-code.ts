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

/**
 * Programs that can do without a module tell "not installed" from "broken" by the message. So it starts as that of a
 * missing file does, and speaks of a "loadable object" as that of a missing shared library does.
 */
export const refuseCompiledCode: Native = ([module]) => {
  const name = toCharacters(module ?? site.pragmas.package);
  const chain = loadingChain();
  const route = chain.length > 0 ? `; loaded through ${chain.join(" -> ")}` : "";
  const reason = `the ${name} module needs XS, and pl2js cannot run its loadable object`;
  fail(`Can't locate ${name.replaceAll("::", "/")}.pm in @INC (${reason}${route})`);
};
