// The steps between a program's modules and one small file. The playground takes them too, with esbuild-wasm.

import type { BuildOptions, BuildResult, Metafile } from "esbuild";
import type { OptionalPart } from "../../runtime/values/optional-parts.ts";
import { type Naming, namingOf, pruned, shaken, withoutParts } from "../shake/index.ts";

/** What is known of the code in a bundle. */
export interface Contents {
  /** It exports nothing. */
  isScript?: boolean;
  /** It has no JavaScript of the user's. */
  isOurs?: boolean;
  hasCompiler?: boolean;
  /** Its Perl can reach the objects of the page. */
  reachesHost?: boolean;
  /** Its Perl calls no `import`, and no sub that it does not spell. */
  namesEverySub?: boolean;
  absentParts?: OptionalPart[];
  /** The bare names of the subs in TypeScript that it has no use for. */
  unwantedSubs?: string[];
}

const UNIVERSAL_SUBS = ["isa", "can", "DOES", "VERSION"];

type Settings = BuildOptions & { write: false; outfile: string };
type Bundler = (settings: Settings & { metafile: true }) => Promise<BuildResult<Settings & { metafile: true }>>;

export interface Bundled {
  code: string;
  map: string;
  /** Of the bundle as it was first put together. */
  metafile: Metafile;
}

/** Has esbuild give short names to the private properties, and keep clear of the others. */
function renamingOf({ privateNames, publicNames }: Naming): Pick<BuildOptions, "mangleProps" | "mangleCache"> {
  return {
    mangleProps: new RegExp(`^(?:${privateNames.join("|").replaceAll("$", "\\$")})$`),
    mangleCache: Object.fromEntries(publicNames.map((name) => [name, false as const])),
  };
}

/** About 4% smaller, mostly by folding constants, which esbuild leaves as variables. Functions stay put: V8 inlines them better. */
async function squeezed({ code, map, metafile }: Bundled, isModule: boolean): Promise<Bundled> {
  const { minify } = await import("terser");
  const [, url] = /sourceMappingURL=(.*)\s*$/.exec(code) as RegExpExecArray;
  const result = await minify(code, {
    ecma: 2020,
    module: isModule,
    toplevel: true,
    compress: { reduce_funcs: false, inline: 1, passes: 2, hoist_funs: true },
    sourceMap: { content: map, url },
  });
  return { code: `${result.code}\n`, map: result.map as string, metafile };
}

/** For a page, where every byte counts. What Node's own functions give could be anything, so there nothing is followed. */
function smallest(whole: string, contents: Contents): Naming & { code: string } {
  const { isScript, hasCompiler, reachesHost, unwantedSubs, namesEverySub } = contents;
  const code = pruned(whole, { unused: unwantedSubs, unseen: namesEverySub ? UNIVERSAL_SUBS : [] });
  return (hasCompiler ? undefined : shaken(code)) ?? { code, ...namingOf(code, !isScript || reachesHost === true) };
}

async function bundled(bundler: Bundler, settings: Settings, contents: Contents): Promise<Bundled> {
  const once = async (changes: BuildOptions): Promise<Bundled> => {
    const { outputFiles, metafile } = await bundler({ ...settings, ...changes, write: false, metafile: true });
    return { map: outputFiles[0].text, code: (outputFiles[1] ?? outputFiles[0]).text, metafile };
  };
  const isForPage = settings.minify && settings.platform === "browser";
  if (!contents.isOurs || (contents.hasCompiler && !isForPage)) return once({});
  const define = { ...settings.define, ...(isForPage && contents.namesEverySub && { NEVER_IMPORTS: "true" }) };
  const first = await once({ define, banner: undefined, footer: undefined, minify: false, sourcemap: "inline" });
  const whole = withoutParts(first.code, contents.absentParts ?? []);
  const small = isForPage ? smallest(whole, contents) : undefined;
  const stdin = {
    contents: small?.code ?? pruned(whole),
    resolveDir: settings.absWorkingDir,
    sourcefile: settings.outfile,
  };
  const second = await once({ ...(small && renamingOf(small)), entryPoints: undefined, stdin, plugins: [] });
  return { ...second, metafile: first.metafile };
}

/** Bundles as `settings` say, which must ask for a source map, and leaves out what the program cannot reach. */
export async function shrunk(
  bundler: Bundler,
  settings: Settings,
  contents: Contents,
  isModule: boolean,
): Promise<Bundled> {
  const result = await bundled(bundler, settings, contents);
  return settings.minify ? squeezed(result, isModule) : result;
}
