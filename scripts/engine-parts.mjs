// Cuts the engine into a core and parts that are loaded when one of their functions is first called, so that a program
// which is in the compile cache reads neither the compiler nor the modules that it does not use.
import { relative, resolve } from "node:path";
import { build } from "esbuild";
import { edited, topLevel, varsAsLets } from "./edit-javascript.mjs";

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

/** An ES module, with the files that are in it and the names that it imports from each of the others. */
async function bundleWithout(isApart, options) {
  const apart = keepingApart(isApart, (file) => ({ path: APART + file, external: true, sideEffects: false }));
  const plugins = [apart, ...options.plugins];
  const { outputFiles, metafile } = await build({ ...options, plugins, write: false, metafile: true });
  const code = outputFiles[0].text;
  const statements = topLevel(code);
  const imports = new Map();
  for (const node of statements.filter(isImport))
    imports.set(fileOf(node), new Set([...(imports.get(fileOf(node)) ?? []), ...node.specifiers.map(importedName)]));
  return { code, statements, files: new Set(Object.keys(metafile.inputs)), imports };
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
  return `${lines.join("\n")}\nexport const ${exported} = () => ({ ${tables} });`;
}

/** A part is a function that takes what it imports from the core. */
function asFunction({ code, statements }) {
  const imports = statements.filter(isImport).map((node) => {
    const from = `ofCore[${JSON.stringify(fileOf(node))}]`;
    const bind = (specifier) => {
      const name = importedName(specifier);
      return `const ${specifier.local.name} = ${name === "*" ? from : `${from}.${name}`};`;
    };
    return [node, node.specifiers.map(bind).join(" ")];
  });
  const exported = statements.find(({ type }) => type === "ExportNamedDeclaration");
  const body = edited(code, [...imports, ...varsAsLets(statements), [exported, "return entries();"]]);
  return `(function (require, ofCore) { 'use strict';\n${body}})`;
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
export const part = (name) => (loaded[name] ??= withCodeCache(() => compilePart(name, isTuned()))(require, shared()));`;

/** Gives the core functions that load a part, in place of the files that lead to it. */
function standIns(partOf, called, shared) {
  const plugin = keepingApart(
    (file) => partOf.has(file) || file === "pl2js:parts",
    (path) => ({ path, namespace: "stand-in" }),
  );
  const forwarder = (file, name) =>
    `export const ${name} = (...operands) => part("${partOf.get(file)}")["${file}"].${name}(...operands);`;
  const contentsOf = (file) =>
    file === "pl2js:parts"
      ? tableOf(shared, "shared") + LOADER
      : ['import { part } from "pl2js:parts";', ...[...called.get(file)].map((name) => forwarder(file, name))].join(
          "\n",
        );
  return {
    name: "stand-ins",
    setup(builder) {
      plugin.setup(builder);
      builder.onLoad({ filter: /./, namespace: "stand-in" }, ({ path }) => ({
        contents: contentsOf(path),
        resolveDir: process.cwd(),
      }));
    },
  };
}

/**
 * The source of the core, as `engine`, and of each part. `entries` has for each part the files by which the core enters it,
 * from which the core may import only plain functions. A part gets the files that only its entries lead to.
 */
export async function splitEngine(entry, entries, options) {
  const partOf = new Map(Object.entries(entries).flatMap(([name, files]) => files.map((file) => [file, name])));
  const core = await bundleWithout((file) => partOf.has(file), { ...options, entryPoints: [entry] });
  const sources = {};
  const shared = new Map();
  const taken = new Set();
  for (const [name, files] of Object.entries(entries)) {
    const contents = tableOf(new Map(files.map((file) => [file, core.imports.get(file)])), "entries");
    const stdin = { contents, resolveDir: process.cwd() };
    const part = await bundleWithout((file) => core.files.has(file), { ...options, stdin });
    for (const file of [...part.files].filter((file) => /^(?:src|runtime)\//.test(file))) {
      if (taken.has(file)) throw new Error(`Two parts of the engine would each have a copy of ${file}`);
      taken.add(file);
    }
    for (const [file, names] of part.imports) shared.set(file, new Set([...(shared.get(file) ?? []), ...names]));
    sources[name] = asFunction(part);
  }
  const { outputFiles } = await build({
    ...options,
    entryPoints: [entry],
    format: "cjs",
    plugins: [standIns(partOf, core.imports, shared), ...options.plugins],
    write: false,
  });
  return { engine: coreAsFunction(outputFiles[0].text), ...sources };
}
