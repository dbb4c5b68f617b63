// Vite bundles packages ahead, without plugins. The Perl that they import is left to the dev server, so that it shares
// the application's runtime.

import type { Plugin as EsbuildPlugin } from "esbuild";
import type { Rolldown } from "vite";

const NAME = "pl2js-prebundling";
const PERL_FILE = /\.p[lm](\?worker)?$/;
/** A page cannot `require` what is left out, so a module is put in between. */
const BETWEEN = "\0pl2js-required:";

function reexporting(path: string): string {
  return `export * from ${JSON.stringify(path)}; export { default } from ${JSON.stringify(path)};`;
}

/** Undefined unless the specifier leads to Perl, as that of a package named `x.pl` does not. */
async function perlPath(
  specifier: string,
  resolve: (file: string) => Promise<string | undefined>,
): Promise<string | undefined> {
  const file = specifier.replace(/\?worker$/, "");
  const path = await resolve(file);
  return path && PERL_FILE.test(path) ? path.replaceAll("\\", "/") + specifier.slice(file.length) : undefined;
}

export const rolldownPrebundling: Rolldown.Plugin = {
  name: NAME,
  resolveId: {
    filter: { id: PERL_FILE },
    async handler(id, importer, { kind }) {
      if (importer?.startsWith(BETWEEN)) return { id, external: "absolute" };
      const path = await perlPath(id, async (file) => (await this.resolve(file, importer, { kind }))?.id);
      return path && (kind === "require-call" ? `${BETWEEN}${path}.js` : { id: path, external: "absolute" });
    },
  },
  load: (id) => (id.startsWith(BETWEEN) ? reexporting(id.slice(BETWEEN.length, -".js".length)) : undefined),
};

export const esbuildPrebundling: EsbuildPlugin = {
  name: NAME,
  setup(build): void {
    build.onResolve({ filter: PERL_FILE }, async ({ path: specifier, pluginData, ...from }) => {
      if (pluginData === NAME) return undefined;
      if (from.namespace === NAME) return { path: specifier, external: true };
      const path = await perlPath(
        specifier,
        async (file) => (await build.resolve(file, { ...from, pluginData: NAME })).path,
      );
      if (!path) return undefined;
      return from.kind === "require-call" ? { path, namespace: NAME } : { path, external: true };
    });
    build.onLoad({ filter: /./, namespace: NAME }, ({ path }) => ({ contents: reexporting(path) }));
  },
};
