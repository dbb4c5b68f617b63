// Builds dist/: the runtime file by file, so that bundlers can shake it; the compiler for built programs that need it;
// the engine, which is both in one function; and the API and command line, which load the engine.
import { createHash } from "node:crypto";
import {
  chmodSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, dirname, join, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build, transform } from "esbuild";
import { withSpecifiers } from "./edit-javascript.mjs";
import { splitEngine } from "./engine-parts.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const common = {
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  logLevel: "warning",
  absWorkingDir: process.cwd(),
};

const AS_COMMONJS = {
  format: "cjs",
  define: { "import.meta.url": "ownUrl" },
  banner: { js: '"use strict"; const ownUrl = require("node:url").pathToFileURL(__filename).href;' },
};

function filesUnder(folder) {
  return readdirSync(folder, { recursive: true }).sort();
}

/** The modules that the engine's core holds. Most programs load no others. */
const COMMON_MODULES =
  /^(?:strict|warnings|warnings\/register|feature|constant|vars|integer|utf8|lib|base|parent|overload|Carp|Exporter|(?:List|Scalar)\/Util)\.ts$/;

/** The files by which the core enters each part. */
const PART_ENTRIES = {
  "engine-compiler": [
    "src/parse/index.ts",
    "src/analyze/accessors.ts",
    "src/pipeline.ts",
    "src/link/compile-time/core-subs.ts",
    "src/link/compile-time/dry-parse.ts",
    "src/link/compile-time/free-literals.ts",
    "src/link/compile-time/names-in-trees.ts",
    "src/runner/one-liners.ts",
    "src/link/interpreter/index.ts",
    "src/link/link.ts",
    "src/link/compile-time/piece-printing.ts",
  ],
  "engine-posix": ["runtime/host/posix/index.ts"],
  "engine-native-modules": ["pl2js:native-modules"],
  "engine-perl-modules": ["pl2js:perl-modules"],
};

const PLUGIN_ENTRIES = [
  ...["vite", "rollup", "esbuild", "webpack", "register", "hooks", "script-source"],
  ...["worker/client", "worker/server", "worker/thread"],
];

const moduleFiles = filesUnder("runtime/modules").filter((name) => /\.(pm|pl|ts)$/.test(name));
const textOf = (file) => readFileSync(`runtime/modules/${file}`, "latin1");
const loadable = moduleFiles.filter((file) => !file.endsWith(".ts") || /^export default /m.test(textOf(file)));
const standIns = loadable.filter((file) => file.startsWith("auto/"));
const perlModules = loadable.filter((file) => !file.endsWith(".ts") && !standIns.includes(file));
const nativeModules = loadable.filter((file) => file.endsWith(".ts") && !standIns.includes(file));
const nameOf = (file) => JSON.stringify(file.replace(/\.ts$/, ".pm"));

/** Declares `table`, which has these native modules by name. */
function nativeTable(files) {
  const imports = [];
  const entries = files.map((file, index) => {
    const extras = ["replaceable", "requires"].filter((name) => textOf(file).includes(`export const ${name}`));
    const names = ["default", ...extras];
    imports.push(`import { ${names.map((name) => `${name} as ${name}${index}`)} } from "./modules/${file}";`);
    return `${nameOf(file)}: { ${names.map((name) => `${name}: ${name}${index}`)} }`;
  });
  return `${imports.join("\n")}\nconst table = {${entries}};`;
}

const perlTable = (files) =>
  `const table = {${files.map((file) => `${nameOf(file)}: ${JSON.stringify(textOf(file))}`)}};`;

/** By specifier, a module for each stand-in, so that the engine can load each alone. */
const STAND_INS = Object.fromEntries(
  standIns.map((file) => [
    `pl2js:${file.replace(/\.\w+$/, "").replaceAll("/", "-")}`,
    () => `${(file.endsWith(".ts") ? nativeTable : perlTable)([file])} export const standIn = (name) => table[name];`,
  ]),
);

const GENERATED = {
  ...STAND_INS,
  "pl2js:perl-modules": () => `
    ${perlTable(perlModules)}
    export const perlModule = (name) => table[name];`,
  "pl2js:native-modules": () => `
    ${nativeTable(nativeModules.filter((file) => !COMMON_MODULES.test(file)))}
    export const nativeModule = (name) => table[name];`,
  "pl2js:stand-in-modules": () => `
    ${Object.keys(STAND_INS)
      .map((specifier, index) => `import { standIn as standIn${index} } from "${specifier}";`)
      .join("")}
    export default {${standIns.map((file, index) => `${nameOf(file)}: standIn${index}`)}};`,
  "pl2js:standard-modules": () => `
    import standIns from "pl2js:stand-in-modules";
    import { nativeModule } from "pl2js:native-modules";
    import { perlModule } from "pl2js:perl-modules";
    ${nativeTable(nativeModules.filter((file) => COMMON_MODULES.test(file)))}
    const commonModule = (name) => table[name];
    export default {
      ...standIns,
      ${perlModules.map((file) => `${nameOf(file)}: perlModule`)},
      ${nativeModules.map((file) => `${nameOf(file)}: ${COMMON_MODULES.test(file) ? "commonModule" : "nativeModule"}`)}
    };`,
};

/** The table of standard modules: each .pm as its source, and each .ts that has a default export. */
const standardModules = {
  name: "standard-modules",
  setup(builder) {
    builder.onResolve({ filter: /^pl2js:(?:[\w-]+-modules$|auto-)/ }, ({ path }) => ({ path, namespace: "generated" }));
    builder.onLoad({ filter: /./, namespace: "generated" }, ({ path }) => ({
      contents: GENERATED[path](),
      resolveDir: resolve("runtime"),
    }));
  },
};

/** A bundle that has the whole library still holds only the stand-ins that its build took along. */
const withoutStandIns = {
  name: "without-stand-ins",
  setup: (builder) =>
    builder.onLoad({ filter: /^pl2js:stand-in-modules$/ }, () => ({ contents: "export default {};" })),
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

/** Leaves imports of the runtime's files in place, pointing at their built twins. */
const runtimeApart = {
  name: "runtime-apart",
  setup(builder) {
    builder.onResolve({ filter: /\/runtime\/.*\.ts$|^\.\/modules\// }, ({ path, resolveDir }) => ({
      path: `./${relative(".", resolve(resolveDir, path))}`.replace(/\.ts$/, ".js"),
      external: true,
    }));
  },
};

/** Points an import at a file that is built separately. */
function builtApart(filter, path) {
  return { name: "built-apart", setup: (builder) => builder.onResolve({ filter }, () => ({ path, external: true })) };
}

/** What the `browser` field of package.json does for the built runtime. */
const browserHost = {
  name: "browser-host",
  setup: (builder) =>
    builder.onResolve({ filter: /\/platform\.ts$/ }, () => ({
      path: resolve("runtime/host/browser/index.ts"),
      sideEffects: false,
    })),
};

/** source-map asks for node's `url` only where there is no global `URL`. */
const withoutNodeUrl = {
  name: "without-node-url",
  setup(builder) {
    builder.onResolve({ filter: /^url$/ }, ({ path }) => ({ path, namespace: "empty" }));
    builder.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "" }));
  },
};

/** Writes one of iconv-lite's tables as an ES module, beside the stand-ins that import them, and gives its specifier. */
function tableModule(specifier) {
  const require = createRequire(import.meta.url);
  const licence = readFileSync(require.resolve("iconv-lite/LICENSE"), "utf8");
  const file = `iconv-${basename(specifier)}.js`;
  const text = JSON.stringify(JSON.stringify(require(specifier)));
  writeFileSync(`dist/runtime/modules/auto/Encode/${file}`, `/*! ${licence}*/\nexport default JSON.parse(${text});\n`);
  return `./${file}`;
}

function builtSpecifier(specifier) {
  if (specifier === "unix-crypt-td-js") return "./des-crypt.js";
  if (specifier === "unicode-block") return "./unicode-block.js";
  if (specifier.startsWith("iconv-lite/")) return tableModule(specifier);
  return specifier.startsWith(".") ? specifier.replace(/\.ts$/, ".js") : specifier;
}

async function buildRuntime() {
  const entryPoints = filesUnder("runtime")
    .filter((file) => /(?<!\.test|\.d)\.ts$/.test(file))
    .map((file) => `runtime/${file}`);
  const { outputFiles } = await build({ ...common, bundle: false, entryPoints, outdir: "dist/runtime", write: false });
  rmSync("dist/runtime", { recursive: true, force: true });
  for (const { path, text } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, withSpecifiers(text, builtSpecifier));
  }
  writeFileSync("dist/runtime/ops/strings/des-crypt.js", desCryptModule());
  writeFileSync("dist/runtime/regex/sets/unicode-block.js", await blocksModule());
}

/** What the runtime uses of unicode-block, at half the size: each block is a name, the gap before it and its length, in sixteens. */
async function blocksModule() {
  const { listUnicodeBlocks, unicodeBlockInfo } = await import("unicode-block");
  const blocks = [...listUnicodeBlocks()].flatMap((name) => unicodeBlockInfo(name) ?? []);
  const steps = blocks.map(({ first, last }, index) => [first - (blocks[index - 1]?.last ?? -1) - 1, last + 1 - first]);
  return `// From the package unicode-block, under the MIT licence.
const NAMES = ${JSON.stringify(blocks.map(({ block }) => block).join())};
const STEPS = [${steps.flat().map((step) => step / 16)}];
export const listUnicodeBlocks = () => new Set(NAMES.split(","));
export function unicodeBlockInfo(name) {
  const index = NAMES.split(",").indexOf(name);
  const after = (count) => 16 * STEPS.slice(0, count).reduce((sum, step) => sum + step, 0);
  return index < 0 ? undefined : { first: after(2 * index + 1), last: after(2 * index + 2) - 1 };
}
`;
}

/** The runtime's one CommonJS dependency, with its licence, as an ES module: Rollup and Vite's dev server read no other. */
function desCryptModule() {
  const read = (name) => readFileSync(createRequire(import.meta.url).resolve(name), "utf8");
  const [licence] = /Copyright.*?\*\//s.exec(read("unix-crypt-td-js/src/unix-crypt-td.js"));
  return `/*! ${licence}\nconst module = {};\n${read("unix-crypt-td-js")}\nexport default module.exports;\n`;
}

async function buildEngine() {
  const options = { ...common, mainFields: ["module", "main"], plugins: [standardModules, namesOnDemand] };
  const sources = await splitEngine("src/engine.ts", PART_ENTRIES, Object.keys(STAND_INS), options);
  // Reading the engine is a tenth of the start-up. `PL2JS_DEBUG` keeps its names, for stacks and profiles.
  const minify = !process.env.PL2JS_DEBUG;
  // The compile cache must not outlive the compiler that filled it.
  const digest = createHash("sha256").update(JSON.stringify(sources)).digest("hex");
  for (const [name, source] of Object.entries(sources)) {
    const define = { ENGINE_DIGEST: JSON.stringify(digest) };
    const { code } = await transform(source, { define, minifyWhitespace: minify, minifyIdentifiers: minify });
    writeFileSync(`dist/${name}.js`, code, "latin1");
  }
}

mkdirSync("dist", { recursive: true });
for (const name of readdirSync("dist")) if (/^plugin-|^engine/.test(name)) rmSync(`dist/${name}`);
await Promise.all([
  buildEngine(),
  buildRuntime(),
  build({
    ...common,
    entryPoints: ["src/link/loading/compiler.ts"],
    outfile: "dist/compiler.js",
    packages: "external",
    plugins: [runtimeApart],
  }),
  build({
    ...common,
    entryPoints: ["src/link/loading/library.ts"],
    outfile: "dist/library.js",
    packages: "external",
    plugins: [withoutStandIns, standardModules, runtimeApart],
  }),
  build({
    ...common,
    entryPoints: ["src/browser/engine.ts"],
    outfile: "dist/browser-engine.js",
    platform: "browser",
    format: "cjs",
    banner: { js: "export default function createEngine(require) { const module = {};" },
    footer: { js: "return module.exports; }" },
    plugins: [browserHost, standardModules, namesOnDemand],
  }),
  build({
    ...common,
    entryPoints: ["src/browser/index.ts"],
    outfile: "dist/browser.js",
    platform: "browser",
    plugins: [browserHost, builtApart(/^pl2js:browser-engine$/, "./browser-engine.js"), withoutNodeUrl],
  }),
  build({
    ...common,
    entryPoints: { index: "src/index.ts", commands: "src/cli/commands.ts", install: "src/cli/install.ts" },
    outdir: "dist",
    packages: "external",
  }),
  build({
    ...common,
    entryPoints: Object.fromEntries(PLUGIN_ENTRIES.map((name) => [name.replace("/", "-"), `src/plugin/${name}.ts`])),
    outdir: "dist",
    splitting: true,
    chunkNames: "plugin-[hash]",
    packages: "external",
  }),
  build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    // Node starts a CommonJS file a fifth sooner than an ES module, and this one is started twice.
    outfile: "dist/cli.cjs",
    ...AS_COMMONJS,
    plugins: [builtApart(/^\.\/commands\.ts$/, "./commands.js"), builtApart(/^\.\/install\.ts$/, "./install.js")],
  }),
  build({
    ...common,
    entryPoints: ["src/runner/bundle-launcher.ts"],
    outfile: "dist/bundle-launcher.js",
    format: "iife",
    globalName: "launcher",
    minify: true,
  }),
  build({ ...common, entryPoints: ["src/api/load-engine.ts"], outfile: "dist/load-engine.js" }),
]);
chmodSync("dist/cli.cjs", 0o755);
rmSync("dist/cli.js", { force: true });
if (process.platform !== "win32") symlinkSync("cli.cjs", "dist/cli.js");
writeFileSync("dist/standard.pm", "# Bundlers resolve this file for each standard module that is written in Perl.\n");

// Running samples first puts the functions that every run needs into V8's code cache.
const { loadEngine, prepareEngine, writeCodeCaches } = await import(pathToFileURL("dist/load-engine.js"));
process.env.PL2JS_CACHE = mkdtempSync(join(tmpdir(), "pl2js-build-"));
// The second run of a sample reads the compile cache that the first has filled.
for (const sample of ["open", "open", "closed"]) {
  process.argv.splice(2, Infinity, "--no-system-lib", `scripts/warm-up/${sample}.pl`);
  if (loadEngine().perl("pl2js") !== 0) throw new Error(`The sample ${sample}.pl failed`);
}
rmSync(process.env.PL2JS_CACHE, { recursive: true });
prepareEngine();
writeCodeCaches(false);
const { tune, CACHING } = loadEngine();
tune(CACHING);
writeCodeCaches(true);

// Under plain node, a built module's imports lead to one instance of the engine. Bundlers get the runtime's files.
const { runtime, modules } = loadEngine().forBuiltModules;
const facades = {
  "engine.js": 'import { loadEngine } from "../load-engine.js";\nexport default loadEngine().forBuiltModules;',
  "runtime.js": `import engine from "./engine.js";\nexport const { ${Object.keys(runtime).join(", ")} } = engine.runtime;`,
  "compiler.js":
    'import engine from "./engine.js";\nexport const { installCompiler, installCompilerOnNode, installLibrary } = engine;',
};
for (const name of Object.keys(modules).filter((key) => typeof modules[key](key) !== "string")) {
  const engineFile = `${"../".repeat(name.split("/").length)}engine.js`;
  facades[`modules/${name.replace(/pm$/, "js")}`] =
    `import engine from "${engineFile}";\nexport default engine.modules["${name}"]("${name}").default;`;
}
for (const [name, text] of Object.entries(facades)) {
  mkdirSync(dirname(`dist/node/${name}`), { recursive: true });
  writeFileSync(`dist/node/${name}`, `${text}\n`);
}
