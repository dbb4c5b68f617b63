import type { ParseOptions } from "../parse/index.ts";
import type { Switches } from "./switches.ts";
import { unicodeStatements } from "./unicode-options.ts";

function perlLiteral(bytes: string): string {
  return `'${bytes.replace(/['\\]/g, "\\$&")}'`;
}

function separatorValue(separator: NonNullable<Switches["inputSeparator"]>, paragraph: string): string {
  if (typeof separator === "number") return `"\\x{${separator.toString(16)}}"`;
  return separator === "whole" ? "undef" : paragraph;
}

const NOT_DEBUGGING = "Recompile perl with -DDEBUGGING to use -D switch (did you mean -d ?)\\n";

function settings(switches: Switches): string[] {
  const { inputSeparator, outputSeparator, backup, forcedWarnings, unicode, lib } = switches;
  const statements: string[] = [];
  if (lib.length > 0) statements.push(`unshift @INC, ${lib.map(perlLiteral).reverse().join(", ")}`);
  if (inputSeparator !== undefined) statements.push(`$/ = ${separatorValue(inputSeparator, '""')}`);
  if (outputSeparator !== undefined) statements.push(`$\\ = ${separatorValue(outputSeparator, '"\\n\\n"')}`);
  if (backup !== undefined) statements.push(`$^I = ${perlLiteral(backup)}`);
  if (switches.debugging !== undefined) statements.push(`print STDERR "${NOT_DEBUGGING}"`);
  if (switches.variables) statements.push("Internals::take_switch_variables()");
  if (unicode !== undefined) statements.push(...unicodeStatements(unicode));
  if (forcedWarnings ?? switches.warnings) statements.push("$^W = 1");
  if (forcedWarnings !== undefined) statements.push(`Internals::force_warnings(${Number(forcedWarnings)})`);
  return statements;
}

function loopStart({ loop, outputSeparator, split }: Switches): string {
  if (loop === "none") return "";
  const chomp = outputSeparator === undefined ? "" : "chomp;";
  return `LINE: while (<>) {${chomp}${split === undefined ? "" : `our @F = split(${split});`}`;
}

const LOOP_ENDS = { none: "", read: ";}", print: ';} continue { print or die "-p destination: $!\\n"; }' };

/** What switches do to a program, as Perl code around it, so that a built program carries them too. */
export function wrappingFor(switches: Switches): Pick<ParseOptions, "prologue" | "epilogue"> {
  const statements = settings(switches);
  const begin = statements.length > 0 ? `BEGIN { ${statements.join("; ")} }` : "";
  const features = switches.features ? "use feature ':5.36';" : "";
  return {
    prologue: begin + switches.uses.join("") + features + loopStart(switches),
    epilogue: LOOP_ENDS[switches.loop],
  };
}
