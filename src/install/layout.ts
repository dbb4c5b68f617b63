// Where the files of a release go under `local`, by the conventions of ExtUtils::MakeMaker and Module::Build.

import { posix } from "node:path";
import type { Files } from "./archive.ts";
import { buildScriptOf } from "./metadata.ts";

export const LIBRARY = "lib/perl5/";
export const SCRIPTS = "bin/";

/** What is there to build, test or explain a release. */
const NOT_INSTALLED =
  /^(?:x?t|inc|blib|local|share|bin|scripts?|eg|examples?|samples?|demos?|maint|tools|author|corpus|bench\w*)\//;

const SOURCE_ONLY = /\.(?:PL|xs|c|h)$|(?:^|\/)\./;

function under(files: Files, folder: string): [string, Buffer][] {
  const prefix = `${posix.normalize(folder).replace(/\/$/, "")}/`;
  return [...files].flatMap(([path, contents]) =>
    path.startsWith(prefix) ? [[path.slice(prefix.length), contents]] : [],
  );
}

/** Without documentation, whose examples declare packages and versions too. */
export function codeIn(contents: Buffer): string {
  return contents
    .toString("latin1")
    .replace(/^=[a-zA-Z].*?(?:^=cut\b|(?!.))/gms, "")
    .replace(/^__(?:END|DATA)__\b.*/ms, "");
}

/** The name of the module in an installed file. */
export function moduleAt(path: string): string {
  return path.slice(LIBRARY.length, -".pm".length).replaceAll("/", "::");
}

/** A module outside `lib` goes where the package that it declares is looked for. */
function placeOfLooseModule(path: string, contents: Buffer): string | undefined {
  const packages = codeIn(contents).matchAll(/^\s*package\s+([A-Za-z_]\w*(?:::\w+)*)/gm);
  const places = Array.from(packages, ([, name]) => `${name.replaceAll("::", "/")}.pm`);
  return places.find((place) => posix.basename(place) === posix.basename(path));
}

function libraryFiles(files: Files, distribution: string): [string, Buffer][] {
  const placed: [string, Buffer][] = [];
  // For Foo-Bar, MakeMaker takes Bar.pod and the folder Bar to be within Foo.
  const [, parent = "", last] = /^(.*-)?(.*)$/s.exec(distribution) as RegExpExecArray;
  for (const [path, contents] of files) {
    if (path.startsWith("lib/") || NOT_INSTALLED.test(path)) continue;
    const isOwn = path === `${last}.pod` || (path.startsWith(`${last}/`) && !SOURCE_ONLY.test(path));
    const declared = path.endsWith(".pm") ? placeOfLooseModule(path, contents) : undefined;
    const isLoose = !path.includes("/") || !files.has(`lib/${declared}`);
    if (declared && isLoose) placed.push([declared, contents]);
    else if (isOwn) placed.push([parent.replaceAll("-", "/") + path, contents]);
  }
  return [...placed, ...under(files, "lib").filter(([path]) => !SOURCE_ONLY.test(path))];
}

/** Pairs of a place under `auto/share`, as File::ShareDir looks for it, and the folder of the release that goes there. */
function shareFolders(script: string, distribution: string): [string, string][] {
  const own = `dist/${distribution}`;
  const ofModule = (module: string): string => `module/${module.replaceAll("::", "-")}`;
  const wordsIn = (text: string): string[] => text.replace(/\bqw\b/g, "").match(/\w[\w:./-]*/g) ?? [];
  const folders: [string, string][] = [];
  // File::ShareDir::Install and Module::Install.
  for (const [, operands] of script.matchAll(/(?<!['"])\binstall_share\b(?!\s*[/)])([^;]*);/g)) {
    const words = wordsIn(operands);
    if (words[0] === "module" && words.length > 2) folders.push([ofModule(words[1]), words[2]]);
    else folders.push([own, words[words[0] === "dist" ? 1 : 0] ?? "share"]);
  }
  // Module::Build.
  const setting = /\bshare_dir['"]?\s*=>\s*(\{(?:[^{}]|\{[^{}]*\})*\}|\[[^\]]*\]|[^,)]*)/.exec(script)?.[1] ?? "";
  const [modules = ""] = /\bmodule['"]?\s*=>\s*\{[^{}]*\}/.exec(setting) ?? [];
  for (const [, module, list] of modules.matchAll(/([\w:]+)['"]?\s*=>\s*(\[[^\]]*\]|[^,{}]+)(?=\s*[,}])/g))
    for (const folder of wordsIn(list)) folders.push([ofModule(module), folder]);
  for (const folder of wordsIn(setting.replace(modules, ""))) if (folder !== "dist") folders.push([own, folder]);
  // Other tools take `share` without being told.
  return folders.some(([, folder]) => folder === "share") ? folders : [[own, "share"], ...folders];
}

/** Its `#!` line names pl2js, and keeps its switches. */
function asScript(contents: Buffer): Buffer {
  const text = contents
    .toString("latin1")
    .replace(/^#!.*?perl\S*[ \t]*(.*?)\r?$/m, (_, switches: string) =>
      switches ? `#!/usr/bin/env -S pl2js ${switches}` : "#!/usr/bin/env pl2js",
    );
  return Buffer.from(text, "latin1");
}

function scripts(files: Files, script: string): [string, Buffer][] {
  const listed: string[] =
    /\b(?:EXE_FILES|script_files)['"]?\s*=>\s*\[([^\]]*)\]/.exec(script)?.[1].match(/\w[\w./-]*/g) ?? [];
  return [...files]
    .filter(([path]) => listed.includes(path) || /^(?:bin|script)\/[^/]+(?<!\.PL)$/.test(path))
    .filter(([, contents]) => /^#!.*perl/.test(contents.toString("latin1", 0, 128)))
    .map(([path, contents]) => [posix.basename(path), asScript(contents)]);
}

/** The files to install, by their paths from `local`. */
export function layOut(files: Files, distribution: string): Files {
  const script = buildScriptOf(files);
  const within = (folder: string, entries: [string, Buffer][]): [string, Buffer][] =>
    entries.map(([path, contents]) => [folder + path, contents]);
  return new Map([
    ...within(LIBRARY, libraryFiles(files, distribution)),
    ...shareFolders(script, distribution).flatMap(([place, folder]) =>
      within(`${LIBRARY}auto/share/${place}/`, under(files, folder)),
    ),
    ...within(SCRIPTS, scripts(files, script)),
  ]);
}

const LOADS_C =
  /\bXSLoader::load\b\s*\(?\s*(?:['"]([\w:]+)['"])?|\bbootstrap\s+([A-Z][\w:]*)|->bootstrap\b|\bDynaLoader::bootstrap/;

/** The modules whose C halves a release would compile, by the names that its Perl loads them under, or else its XS has. */
export function compiledModules(files: Files, installed: Files): string[] {
  const sources = [...files].filter(([path]) => path.endsWith(".xs") && !NOT_INSTALLED.test(path));
  if (sources.length === 0) return [];
  const loaded = [...installed].flatMap(([path, contents]) => {
    const call = path.endsWith(".pm") && LOADS_C.exec(codeIn(contents).replace(/(?:^|\s)#.*/g, ""));
    return call ? (call[1] ?? call[2] ?? moduleAt(path)) : [];
  });
  const declared = sources.flatMap(([, text]) => /^MODULE\s*=\s*([\w:]+)/m.exec(text.toString("latin1"))?.[1] ?? []);
  return [...new Set(loaded.length > 0 ? loaded : declared)].sort();
}

/** The programs, such as `Config.pm.PL`, that would write a module when a release is built. */
export function generators(files: Files): string[] {
  return [...files.keys()].filter((path) => /[._]pm\.PL$|^lib\/.*\.PL$/.test(path) && !NOT_INSTALLED.test(path));
}
