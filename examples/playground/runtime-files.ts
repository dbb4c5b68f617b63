import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import type { Plugin } from "vite";

const ID = "virtual:pl2js-runtime";
const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** What a compiled program can import. Stand-ins are left out, as their distributions are. */
function entryPoints(): string[] {
  const modules = readdirSync(join(ROOT, "dist/node/modules"), { recursive: true, encoding: "utf8" })
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => file.endsWith(".js") && !file.startsWith("auto/"));
  return ["pl2js/runtime", "pl2js/compiler", ...modules.map((file) => `pl2js/runtime/modules/${file.slice(0, -3)}`)];
}

async function runtimeFiles(): Promise<object> {
  const contents = entryPoints().map((specifier) => `import "${specifier}";`);
  const { metafile } = await build({
    stdin: { contents: contents.join("\n"), resolveDir: ROOT },
    absWorkingDir: ROOT,
    bundle: true,
    write: false,
    metafile: true,
    format: "esm",
    logLevel: "error",
  });
  const files = Object.entries(metafile.inputs).map(([path, input]) => {
    const imports = Object.fromEntries(input.imports.map(({ original, path }) => [original, path]));
    return path === "<stdin>"
      ? ["", { text: "", imports }]
      : [path, { text: readFileSync(join(ROOT, path), "utf8"), imports }];
  });
  return { files: Object.fromEntries(files) };
}

/** Gives the page's bundler the text of the runtime. */
export function runtimeAsText(): Plugin {
  return {
    name: "runtime-as-text",
    resolveId: { filter: { id: new RegExp(`^${ID}$`) }, handler: () => `\0${ID}` },
    load: {
      filter: { id: new RegExp(`^\0${ID}$`) },
      handler: async () => `export default JSON.parse(${JSON.stringify(JSON.stringify(await runtimeFiles()))});`,
    },
  };
}
