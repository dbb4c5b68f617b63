// Cuts the engine into a core and parts that are loaded when one of their functions is first called, so that a program
// which is in the compile cache reads neither the compiler nor the modules that it does not use.
import { basename, relative, resolve } from "node:path";
import { build } from "esbuild";
import { edited, topLevel, varsAsLets } from "./edit-javascript.mjs";
import { withCallsInlined } from "./inlining/index.mjs";

const APART = "apart:";
/** The namespaces of the runtime, as esbuild names them. */
const NAMESPACES = ["operations_exports", "runtime_exports"];

/** Calls `replace` for each import of a file that `isApart`, which goes by its path from the project's root. */
function keepingApart(isApart, replace) {
  return {
    name: "keeping-apart",
    setup(builder) {
      builder.onResolve({ filter: /^\.|^pl2js:/ }, ({ path, resolveDir }) => {
        const file = path.startsWith(".") ? relative(".", resolve(resolveDir, path)).replaceAll("\\", "/") : path;
        return isApart(file) ? replace(file) : undefined;
      });
    },
  };
}

function specifierOf(file) {
  return JSON.stringify(file.startsWith("pl2js:") ? file : `./${file}`);
}

function importedName({ type, imported }) {
  return type === "ImportNamespaceSpecifier" ? "*" : (imported?.name ?? "default");
}

function fileOf({ source }) {
  return source.value.slice(APART.length);
}

function isImport({ type, source }) {
  return type === "ImportDeclaration" && source.value.startsWith(APART);
}

/** Adds to `imports`, which has sets of names by file. */
function addImports(imports, file, names) {
  imports.set(file, new Set([...(imports.get(file) ?? []), ...names]));
}

/** ES modules, with the files that are in them and the names that they import from each of the others. */
async function bundleWithout(isApart, options) {
  const apart = keepingApart(isApart, (file) => ({ path: APART + file, external: true, sideEffects: false }));
  const plugins = [apart, ...options.plugins];
  const { outputFiles, metafile } = await build({ ...options, plugins, write: false, metafile: true });
  const modules = outputFiles.map(({ path, text }) => ({
    name: basename(path, ".js"),
    code: text,
    statements: topLevel(text),
  }));
  const imports = new Map();
  for (const node of modules.flatMap(({ statements }) => statements.filter(isImport)))
    addImports(imports, fileOf(node), node.specifiers.map(importedName));
  return { modules, files: new Set(Object.keys(metafile.inputs)), imports };
}

/** A module that exports, as `exported[file][name]`, what `imports` lists. */
function tableOf(imports, exported) {
  const lines = [];
  const tables = [...imports].map(([file, names], index) => {
    if (names.has("*")) {
      lines.push(`import * as all${index} from ${specifierOf(file)};`);
      return `${JSON.stringify(file)}: all${index}`;
    }
    lines.push(`import { ${[...names].map((name) => `${name} as ${name}$${index}`)} } from ${specifierOf(file)};`);
    return `${JSON.stringify(file)}: { ${[...names].map((name) => `${name}: ${name}$${index}`)} }`;
  });
  return `${lines.join("\n")}\nlet made;\nexport const ${exported} = () => (made ??= { ${tables} });`;
}

/** Where a part finds what an import names: in the core, in the part that `partOf` gives, or in a chunk of esbuild's. */
function originOf(node, partOf) {
  const specifier = node.source.value;
  if (specifier.startsWith("./")) return `ofPart(${JSON.stringify(basename(specifier, ".js"))})`;
  if (!isImport(node)) return `require(${JSON.stringify(specifier)})`;
  const part = partOf.get(fileOf(node));
  return `${part ? `ofPart("${part}").entries()` : "ofCore"}[${JSON.stringify(fileOf(node))}]`;
}

/** A part is a function that takes what it imports, and gives what it exports. */
function asFunction({ code, statements }, partOf) {
  const edits = statements.flatMap((node) => {
    if (node.type === "ExportNamedDeclaration") {
      const fields = node.specifiers.map(({ exported, local }) => `${exported.name}: ${local.name}`);
      return [[node, `return { ${fields} };`]];
    }
    if (node.type !== "ImportDeclaration") return [];
    const from = originOf(node, partOf);
    const bind = (specifier) => {
      const name = importedName(specifier);
      const isWhole = name === "*" || (name === "default" && from.startsWith("require("));
      return `const ${specifier.local.name} = ${isWhole ? from : `${from}.${name}`};`;
    };
    return [[node, node.specifiers.map(bind).join(" ")]];
  });
  return `(function (require, ofCore, ofPart) { 'use strict';\n${edited(code, [...edits, ...varsAsLets(statements)])}})`;
}

/** esbuild defines a getter for each of a namespace's exports, which would take a tenth of the start-up. */
function plainNamespace(statements, name) {
  const lastToDeclare = (names) =>
    statements.findLast(({ declarations }) => declarations?.some(({ id }) => names.includes(id.name)));
  const definition = statements.find(
    ({ expression }) => expression?.callee?.name === "__export" && expression.arguments[0].name === name,
  );
  const values = definition.expression.arguments[1].properties.map(({ key, value }) => [key.name, value.body.name]);
  const { end } = lastToDeclare([name, ...values.map(([, local]) => local)]);
  const object = `{ __proto__: null, ${values.map(([key, local]) => `${key}: ${local}`)} }`;
  return [
    [{ start: end, end }, `\nconst ${name} = ${object};`],
    [lastToDeclare([name]), ""],
    [definition, ""],
  ];
}

function coreAsFunction(code) {
  const statements = topLevel(code);
  const others = statements.filter(({ declarations }) => !NAMESPACES.includes(declarations?.[0].id.name));
  const body = edited(code, [...varsAsLets(others), ...NAMESPACES.flatMap((name) => plainNamespace(statements, name))]);
  return `(function (require, compilePart) { 'use strict'; const module = {};\n${body}return module.exports; })`;
}

const LOADER = `
import { isTuned } from "./runtime/host/node/tuning.ts";
import { withCodeCache } from "./src/link/compile-time/compiler-mode.ts";
const loaded = {};
export const part = (name) =>
  (loaded[name] ??= withCodeCache(() => compilePart(name, isTuned()))(require, shared(), part));`;

/** The part of a module that is one by itself. */
function partNamedFor(specifier) {
  return specifier.replace("pl2js:", "engine-");
}

/** Gives the core functions that load a part, in place of the files that lead to it. */
function forwarders(partOf, singles, called, shared) {
  const plugin = keepingApart(
    (file) => partOf.has(file) || file === "pl2js:parts",
    (path) => ({ path, namespace: "forwarder" }),
  );
  const exportsOf = (file) => `part("${partOf.get(file)}")${singles.includes(file) ? "" : `.entries()["${file}"]`}`;
  const forwarder = (file, name) => `export const ${name} = (...operands) => ${exportsOf(file)}.${name}(...operands);`;
  const contentsOf = (file) =>
    file === "pl2js:parts"
      ? tableOf(shared, "shared") + LOADER
      : ['import { part } from "pl2js:parts";', ...[...called.get(file)].map((name) => forwarder(file, name))].join(
          "\n",
        );
  return {
    name: "forwarders",
    setup(builder) {
      plugin.setup(builder);
      builder.onLoad({ filter: /./, namespace: "forwarder" }, ({ path }) => ({
        contents: contentsOf(path),
        resolveDir: process.cwd(),
      }));
    },
  };
}

/**
 * The source of the core, as `engine`, and of each part. `entries` has for each part the files by which the core enters it,
 * from which the core may import only plain functions. A part gets the files that only its entries lead to. Each of the
 * modules in `singles` is a part too: it may import from the others, and what several share is loaded once.
 */
export async function splitEngine(entry, entries, singles, options) {
  const partOf = new Map([
    ...Object.entries(entries).flatMap(([name, files]) => files.map((file) => [file, name])),
    ...singles.map((specifier) => [specifier, partNamedFor(specifier)]),
  ]);
  const core = await bundleWithout((file) => partOf.has(file), { ...options, entryPoints: [entry] });
  const bundlePart = (imports) =>
    bundleWithout((file) => core.files.has(file), {
      ...options,
      stdin: { contents: tableOf(imports, "entries"), resolveDir: process.cwd() },
    });

  const parts = new Map();
  const holders = new Map();
  for (const [name, files] of Object.entries(entries)) {
    parts.set(name, await bundlePart(new Map(files.map((file) => [file, core.imports.get(file)]))));
    for (const file of [...parts.get(name).files].filter((file) => /^(?:src|runtime)\//.test(file))) {
      if (holders.has(file)) throw new Error(`Two parts of the engine would each have a copy of ${file}`);
      holders.set(file, name);
    }
  }
  const alone = await bundleWithout((file) => core.files.has(file) || holders.has(file), {
    ...options,
    entryPoints: Object.fromEntries(singles.map((specifier) => [partNamedFor(specifier), specifier])),
    splitting: true,
    chunkNames: "engine-shared-[hash]",
    outdir: "dist",
  });
  for (const [name, files] of Object.entries(entries)) {
    const borrowed = [...alone.imports].filter(([file]) => holders.get(file) === name);
    if (borrowed.length === 0) continue;
    const imports = new Map(files.map((file) => [file, core.imports.get(file)]));
    for (const [file, names] of borrowed) addImports(imports, file, names);
    parts.set(name, await bundlePart(imports));
  }

  const shared = new Map();
  for (const { imports } of [...parts.values(), alone])
    for (const [file, names] of imports) if (core.files.has(file)) addImports(shared, file, names);
  const { outputFiles } = await build({
    ...options,
    entryPoints: [entry],
    format: "cjs",
    plugins: [forwarders(partOf, singles, core.imports, shared), ...options.plugins],
    write: false,
  });
  const modules = [...[...parts].map(([name, { modules }]) => ({ ...modules[0], name })), ...alone.modules];
  const sources = modules.map((module) => [module.name, asFunction(module, holders)]);
  return { engine: coreAsFunction(withCallsInlined(outputFiles[0].text)), ...Object.fromEntries(sources) };
}
