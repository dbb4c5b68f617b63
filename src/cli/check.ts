import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { findingsIn } from "../api/link-file.ts";
import type { TargetOptions } from "../api/options.ts";
import { isFolder, libraryOf, perlFilesIn } from "../api/perl-files.ts";
import { byModule, describeAlike, type Finding } from "../link/findings/findings.ts";
import { TARGET_HELP, TARGET_OPTIONS, targetOptions } from "./options.ts";
import { counted, Terminal } from "./terminal.ts";

const HELP = `Usage: pl2js check PATH... [options]

Reports what will not work in scripts, modules or whole folders, and what to do instead.
The exit status is 1 if there is an error, and 0 if there are at most warnings.

${TARGET_HELP}
  --json               print the findings as JSON

Example:
  pl2js check bin lib --target browser
`;

function show(output: Terminal, finding: Finding): void {
  const { file, line, severity, message, code, advice } = finding;
  const place = output.paint("bold", `${file}:${line}:`);
  output.write(`${place} ${output.paint(severity, severity)}: ${message} ${output.paint("dim", `[${code}]`)}\n`);
  output.frame(severity, message, finding);
  output.write(`  ${advice}\n\n`);
}

/** Those in installed modules are many and not the user's to mend, so they take a line for each kind. */
function showByModule(output: Terminal, findings: Finding[]): void {
  for (const [module, groups] of byModule(findings)) {
    output.write(`${output.paint("bold", module)} ${output.paint("dim", groups[0][0].file)}\n`);
    for (const alike of groups) {
      const code = output.paint("dim", `[${alike[0].code}]`);
      output.write(`  ${output.paint("warning", "warning")}: ${describeAlike(alike)} ${code}\n`);
    }
  }
  const advice = new Map(findings.filter(({ module }) => module).map((found) => [found.advice, found.code]));
  if (advice.size > 0) output.write(`\n${Array.from(advice, ([text, code]) => `[${code}] ${text}\n`).join("")}\n`);
}

/** Shows each finding in the user's code on `output` as it comes. One in a module that many scripts load counts once. */
function checkFiles(files: string[], options: TargetOptions, status: Terminal, output?: Terminal): Finding[] {
  const findings = new Map<string, Finding>();
  for (const [index, file] of files.entries()) {
    status.progress(`[${index + 1}/${files.length}] ${file}`);
    for (const finding of findingsIn(file, options)) {
      const key = JSON.stringify([resolve(finding.file), finding.line, finding.message]);
      if (findings.has(key)) continue;
      findings.set(key, finding);
      status.progress("");
      if (output && !finding.module) show(output, finding);
    }
  }
  status.progress("");
  return [...findings.values()];
}

/** `pl2js check`. Gives the exit status. */
export function checkCommand(words: string[]): number {
  const { values, positionals } = parseArgs({
    args: words,
    options: { ...TARGET_OPTIONS, json: { type: "boolean" } },
    allowPositionals: true,
  });
  const [output, status] = [new Terminal(1), new Terminal(2)];
  if (values.help || positionals.length === 0) {
    (values.help ? output : status).write(HELP);
    return values.help ? 0 : 2;
  }
  const missing = positionals.find((path) => !existsSync(path));
  if (missing !== undefined) throw new Error(`${missing}: no such file or folder`);
  const options = targetOptions(values);
  const lib = [...(options.lib ?? []), ...positionals.filter(isFolder).flatMap(libraryOf)];
  const files = [...new Set(positionals.flatMap((path) => (isFolder(path) ? perlFilesIn(path) : [path])))];
  if (files.length === 0) throw new Error(`There is no Perl file in ${positionals.join(", ")}`);
  const findings = checkFiles(files, { ...options, lib }, status, values.json ? undefined : output);
  const errors = findings.filter(({ severity }) => severity === "error").length;
  const counts = `${counted(errors, "error")}, ${counted(findings.length - errors, "warning")}`;
  if (values.json) output.write(`${JSON.stringify({ files: files.length, findings }, undefined, 2)}\n`);
  else showByModule(output, findings);
  if (!values.json) output.write(`${counted(files.length, "file")} checked: ${counts}\n`);
  return errors > 0 ? 1 : 0;
}
