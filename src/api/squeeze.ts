import type { BuildOptions } from "esbuild";
import type { Shaken } from "../shake/index.ts";

function anyOf(names: string[]): RegExp {
  return new RegExp(`^(?:${names.join("|").replaceAll("$", "\\$")})$`);
}

/** Has esbuild give short names to the private properties, and keep clear of the others. */
export function renamingOf({ privateNames, publicNames }: Shaken): Pick<BuildOptions, "mangleProps" | "mangleCache"> {
  return {
    mangleProps: anyOf(privateNames),
    mangleCache: Object.fromEntries(publicNames.map((name) => [name, false as const])),
  };
}

/**
 * A minified bundle made about 4% smaller, mostly by folding its constants, which esbuild leaves as variables. Functions
 * stay where they are: V8 inlines them better. The properties in `renamed` get short names.
 */
export async function squeezed(
  code: string,
  map: string,
  isModule: boolean,
  renamed: string[],
): Promise<[code: string, map: string]> {
  const { minify } = await import("terser");
  const [, url] = /sourceMappingURL=(.*)\s*$/.exec(code) as RegExpExecArray;
  const result = await minify(code, {
    ecma: 2020,
    module: isModule,
    toplevel: true,
    compress: { reduce_funcs: false, inline: 1, passes: 2, hoist_funs: true },
    // Of these, terser spares any that a browser knows.
    mangle: { properties: renamed.length > 0 && { regex: anyOf(renamed) } },
    sourceMap: { content: map, url },
  });
  return [`${result.code}\n`, result.map as string];
}
