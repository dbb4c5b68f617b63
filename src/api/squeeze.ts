/**
 * A minified bundle made about 4% smaller, mostly by folding its constants, which esbuild leaves as variables. Functions
 * stay where they are: V8 inlines them better.
 */
export async function squeezed(code: string, map: string, isModule: boolean): Promise<[code: string, map: string]> {
  const { minify } = await import("terser");
  const [, url] = /sourceMappingURL=(.*)\s*$/.exec(code) as RegExpExecArray;
  const result = await minify(code, {
    ecma: 2020,
    module: isModule,
    toplevel: true,
    compress: { reduce_funcs: false, inline: 1, passes: 2 },
    sourceMap: { content: map, url },
  });
  return [`${result.code}\n`, result.map as string];
}
