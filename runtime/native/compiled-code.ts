import { visibleFrames } from "../program/blame.ts";
import { moduleFile } from "../program/module-files.ts";
import { requireFile, requireStandIn } from "../program/require.ts";
import { isReplaceable, standardModule } from "../program/standard-modules.ts";
import { linkedFiles } from "../program/units.ts";
import { stashNamed } from "../symbols/stash.ts";
import type { Native } from "../symbols/subs.ts";
import { toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { site } from "../values/site.ts";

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
function refuse(name: string): never {
  const chain = loadingChain();
  const route = chain.length > 0 ? `; loaded through ${chain.join(" -> ")}` : "";
  const reason = `the ${name} module needs XS, and pl2js cannot run its loadable object`;
  const advice = linkedFiles.size > 0 ? `; if it has a stand-in, build with --include ${name}` : "";
  fail(`Can't locate ${moduleFile(name)} in @INC (${reason}${route}${advice})`);
}

function isOurs(file: string): boolean {
  const module = standardModule(file);
  return module !== undefined && !isReplaceable(file, module);
}

/**
 * What loads the C half of a module: its stand-in. For a module of ours, whose Perl half a program has loaded by its
 * path, it loads all of ours, and the subs that the Perl half goes on to define give way to those.
 */
export const loadCompiledCode: Native = ([module]) => {
  const { package: home, file: supersedes } = site.pragmas;
  const name = toCharacters(module ?? home);
  const file = moduleFile(name);
  if (!isOurs(file)) return requireStandIn(name) || refuse(name);
  requireFile(file);
  for (const { slots } of stashNamed(name).globs.values())
    if (slots.code?.body) slots.code.traits = { ...slots.code.traits, supersedes };
  return 1;
};
