// Builds dist/: the runtime file by file, so that bundlers can shake it; the compiler for built programs that need it;
// the engine, which is both in one function; and the API and command line, which load the engine.
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const common = {
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  logLevel: "warning",
  absWorkingDir: process.cwd(),
};

function filesUnder(folder) {
  return readdirSync(folder, { recursive: true }).sort();
}

/** The table of standard modules: each .pm as its source, and each .ts that has a default export. */
const standardModules = {
  name: "standard-modules",
  setup(builder) {
    builder.onResolve({ filter: /^pl2js:standard-modules$/ }, ({ path }) => ({ path, namespace: "generated" }));
    builder.onLoad({ filter: /./, namespace: "generated" }, () => {
      const imports = [];
      const entries = [];
      for (const file of filesUnder("runtime/modules").filter((name) => /\.(pm|pl|ts)$/.test(name))) {
        const text = readFileSync(`runtime/modules/${file}`, "latin1");
        if (!file.endsWith(".ts")) entries.push(`${JSON.stringify(file)}: ${JSON.stringify(text)}`);
        else if (/^export default /m.test(text)) {
          const names = [
            "default",
            ...["replaceable", "requires"].filter((name) => text.includes(`export const ${name}`)),
          ];
          const local = (name) => `${name}${imports.length}`;
          entries.push(
            `${JSON.stringify(file.replace(/\.ts$/, ".pm"))}: { ${names.map((name) => `${name}: ${local(name)}`)} }`,
          );
          imports.push(`import { ${names.map((name) => `${name} as ${local(name)}`)} } from "./modules/${file}";`);
        }
      }
      return { contents: `${imports.join("\n")}\nexport default {${entries}};`, resolveDir: resolve("runtime") };
    });
  },
};

/** Keeps the megabytes of Unicode names out of the engine: their package is loaded when one of its functions is called. */
const namesOnDemand = {
  name: "names-on-demand",
  setup(builder) {
    builder.onResolve({ filter: /^unicode-name$/ }, ({ path, kind }) =>
      kind === "require-call" ? { path, external: true } : { path, namespace: "on-demand" },
    );
    builder.onLoad({ filter: /./, namespace: "on-demand" }, ({ path }) => {
      const forwarders = ["unicodeAliases", "unicodeBaseName", "unicodeCorrectName"].map(
        (name) => `export const ${name} = (code) => (loaded ??= require("${path}")).${name}(code);`,
      );
      return { contents: `let loaded; ${forwarders.join("")}` };
    });
  },
};

/** Leaves imports of the runtime's files in place, pointing at their built twins as seen from `from(importer)`. */
function runtimeApart(from) {
  return {
    name: "runtime-apart",
    setup(builder) {
      builder.onResolve({ filter: /^\..*\.ts$/ }, ({ path, importer, resolveDir, kind }) => {
        const target = resolve(resolveDir, path);
        if (kind === "entry-point" || !target.startsWith(resolve("runtime"))) return undefined;
        return {
          path: `./${relative(from(importer), target)}`.replace(/^\.\/\.\./, "..").replace(/\.ts$/, ".js"),
          external: true,
        };
      });
    },
  };
}

rmSync("dist/runtime", { recursive: true, force: true });
const runtimeFiles = filesUnder("runtime").filter((file) => /(?<!\.test|\.d)\.ts$/.test(file));
await Promise.all([
  build({
    ...common,
    entryPoints: runtimeFiles.map((file) => `runtime/${file}`),
    outdir: "dist/runtime",
    packages: "external",
    plugins: [runtimeApart(dirname)],
  }),
  build({
    ...common,
    entryPoints: ["src/link/compiler.ts"],
    outfile: "dist/compiler.js",
    packages: "external",
    plugins: [runtimeApart(() => process.cwd())],
  }),
  build({
    ...common,
    entryPoints: ["src/link/library.ts"],
    outfile: "dist/library.js",
    packages: "external",
    plugins: [standardModules, runtimeApart(() => process.cwd())],
  }),
  build({
    ...common,
    entryPoints: ["src/engine.ts"],
    outfile: "dist/engine.js",
    format: "cjs",
    mainFields: ["module", "main"],
    banner: { js: "(function (require) { 'use strict'; const module = {};" },
    footer: { js: "return module.exports; })" },
    plugins: [standardModules, namesOnDemand],
  }),
  build({
    ...common,
    entryPoints: { index: "src/index.ts", "cli-build": "src/cli/build.ts" },
    outdir: "dist",
    packages: "external",
  }),
  build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    outfile: "dist/cli.js",
    plugins: [
      {
        name: "commands",
        setup: (builder) =>
          builder.onResolve({ filter: /^\.\/build\.ts$/ }, () => ({ path: "./cli-build.js", external: true })),
      },
    ],
  }),
  build({ ...common, entryPoints: ["src/api/load-engine.ts"], outfile: "dist/load-engine.js" }),
]);
chmodSync("dist/cli.js", 0o755);

// Compiling a sample first puts the functions that every run needs into V8's code cache.
rmSync("dist/engine.cache", { force: true });
const { loadEngine, createCodeCache } = await import(pathToFileURL("dist/load-engine.js"));
const sample = readFileSync("scripts/warm-up.pl", "latin1");
const linked = loadEngine().link({ path: "warm-up.pl", source: sample, main: true, systemLib: false });
if (linked.failure) console.error(linked.failure.message);
writeFileSync("dist/engine.cache", createCodeCache());
rmSync("dist/load-engine.js");
