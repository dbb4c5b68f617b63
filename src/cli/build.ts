import { type FSWatcher, watch } from "node:fs";
import { basename, dirname, relative, resolve } from "node:path";
import { parseArgs } from "node:util";
import { type BuildOptions, build } from "../api/build.ts";
import { PerlCompileError } from "../api/errors.ts";
import { placesIn } from "../api/frames.ts";
import { isFolder, perlFilesIn } from "../api/perl-files.ts";
import { installAdvice } from "../link/findings/findings.ts";
import { TARGET_HELP, TARGET_OPTIONS, targetOptions } from "./options.ts";
import { Terminal } from "./terminal.ts";

const HELP = `Usage: pl2js build SCRIPT|FOLDER -o DIR [options]
       pl2js build SCRIPT --bundle -o FILE [options]

Compiles a program and the files that it loads to ES modules with source maps.

  -o PATH              where to write
  --bundle             one file for each script, which holds the runtime too
  --minify             minify the bundle
  --types              write TypeScript declarations for a .pm
  --watch              build again whenever a Perl file changes
  --why NAME           show what brought in a module, or with "compiler" the compiler
${TARGET_HELP}
  --no-optimize        turn the optimiser off

Example:
  pl2js build report.pl -I lib --bundle --minify -o report.mjs
`;

const OPTIONS = {
  ...TARGET_OPTIONS,
  output: { type: "string", short: "o" },
  bundle: { type: "boolean" },
  minify: { type: "boolean" },
  types: { type: "boolean" },
  watch: { type: "boolean" },
  why: { type: "string", multiple: true },
} as const;

/** An editor saves a file in several steps. */
const SETTLING_MS = 50;
const PARTS_SHOWN = 6;

function sizeText(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} KB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** Builds and reports. Gives the exit status, and the Perl files that the outcome depends on. */
async function buildOnce(path: string, options: BuildOptions): Promise<{ status: number; sources: string[] }> {
  const [output, errors] = [new Terminal(1), new Terminal(2)];
  try {
    const { files, warnings, sources, reasons, parts } = await build(path, options);
    for (const warning of warnings) {
      errors.write(`${errors.paint("warning", "warning")}: ${warning}\n`);
      if (!warning.startsWith("In ")) errors.frame("warning", warning);
    }
    for (const { path, bytes } of files)
      output.write(`${output.paint("dim", sizeText(bytes).padStart(9))}  ${relative("", path)}\n`);
    if (parts.length > 0) output.write("Its heaviest parts, roughly:\n");
    for (const { name, bytes } of parts.slice(0, PARTS_SHOWN))
      output.write(`${output.paint("dim", sizeText(bytes).padStart(9))}  ${name}\n`);
    for (const steps of reasons) output.write(`${steps.join("\n  ")}\n`);
    return { status: 0, sources };
  } catch (error) {
    if (!(error instanceof PerlCompileError)) throw error;
    errors.write(error.message.replace(/^.*/, (line) => errors.paint("error", line)));
    errors.frame("error", error.message);
    const advice = installAdvice(error.message);
    if (advice) errors.write(`  ${advice}\n`);
    return { status: 255, sources: placesIn(error.message).map(({ file }) => file) };
  }
}

/** Watches folders, not files, which an editor replaces. */
async function buildForever(path: string, options: BuildOptions): Promise<never> {
  const known = new Set<string>();
  const watchers = new Map<string, FSWatcher>();
  let changed = false;
  let wake = (): void => {};
  const follow = (files: string[], folders: string[] = []): void => {
    for (const file of files) known.add(resolve(file));
    for (const folder of [...folders.map((name) => resolve(name)), ...[...known].map(dirname)]) {
      if (watchers.has(folder) || !isFolder(folder)) continue;
      const notice = (_event: string, name: string | null): void => {
        if (name && !known.has(resolve(folder, name)) && !/\.p[lm]$/.test(basename(name))) return;
        changed = true;
        wake();
      };
      watchers.set(folder, watch(folder, notice));
    }
  };
  for (;;) {
    changed = false;
    follow(isFolder(path) ? perlFilesIn(path) : [path], [path, ...(options.lib ?? [])]);
    follow((await buildOnce(path, options)).sources);
    new Terminal(1).write("Watching for changes\n");
    if (!changed) await new Promise<void>((done) => (wake = done));
    await new Promise((done) => setTimeout(done, SETTLING_MS));
  }
}

/** `pl2js build`. Gives the exit status. */
export async function buildCommand(words: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args: words, options: OPTIONS, allowPositionals: true });
  const { output, bundle, minify, types, why } = values;
  if (values.help || positionals.length !== 1 || !output) {
    new Terminal(values.help ? 1 : 2).write(HELP);
    return values.help ? 0 : 2;
  }
  if (minify && !bundle) throw new Error("--minify needs --bundle");
  const options = { ...targetOptions(values), output, bundle, minify, types, why };
  return values.watch ? buildForever(positionals[0], options) : (await buildOnce(positionals[0], options)).status;
}
