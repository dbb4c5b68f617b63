// What a release says about itself. Its Makefile.PL or Build.PL is only ever read as text.

import { parse as parseYaml } from "yaml";
import type { Files } from "./archive.ts";
import { MODULE_NAME } from "./names.ts";

/** By module, a version or a range of them. */
export type Versions = Record<string, string>;

export interface Metadata {
  name?: string;
  version?: string;
  /** What it needs to run. Nothing is built or tested, so the other phases do not matter. */
  requires: Versions;
  provides: Versions;
}

/** The fields of versions 1.4 and 2 of CPAN::Meta::Spec. */
interface MetaFile {
  name?: unknown;
  version?: unknown;
  requires?: unknown;
  prereqs?: { runtime?: { requires?: unknown } };
  provides?: unknown;
}

function textOf(value: unknown): string | undefined {
  return /^(?:string|number)$/.test(typeof value) && value !== "~" && value !== "" ? String(value) : undefined;
}

function versionsIn(table: unknown, versionOf: (value: unknown) => string | undefined): Versions {
  const entries = Object.entries(table && typeof table === "object" ? table : {});
  return Object.fromEntries(
    entries.flatMap(([module, value]) => {
      const version = versionOf(value);
      return MODULE_NAME.test(module) && version !== undefined ? [[module, version]] : [];
    }),
  );
}

/** Without its comments. */
export function buildScriptOf(files: Files): string {
  const texts = ["Build.PL", "Makefile.PL"].map((name) => files.get(name)?.toString("latin1") ?? "");
  return texts.join("\n").replace(/(?:^|\s)#.*/g, "");
}

/** For a release that is older than META files. */
function spelledOutRequirements(script: string): Versions {
  const list = /\b(?:PREREQ_PM|requires)['"]?\s*=>\s*\{([^{}]*)\}/.exec(script)?.[1] ?? "";
  const pairs = list.matchAll(/([A-Za-z_][\w:]*)['"]?\s*(?:=>|,)\s*['"]?(v?[\d._]*)/g);
  return versionsIn(Object.fromEntries(Array.from(pairs, ([, module, version]) => [module, version || "0"])), textOf);
}

function readMetaFile(files: Files): MetaFile | undefined {
  const name = ["META.json", "META.yml"].find((candidate) => files.has(candidate));
  if (!name) return undefined;
  const text = String(files.get(name)).replace(/^\uFEFF/, "");
  try {
    // The failsafe schema leaves the version 1.10 a string.
    return name === "META.json"
      ? JSON.parse(text)
      : parseYaml(text, { schema: "failsafe", uniqueKeys: false, logLevel: "error" });
  } catch (error) {
    throw new Error(`its ${name} is damaged: ${(error as Error).message.split("\n")[0]}`);
  }
}

export function metadataOf(files: Files): Metadata {
  const meta = readMetaFile(files);
  if (!meta) return { requires: spelledOutRequirements(buildScriptOf(files)), provides: {} };
  return {
    name: textOf(meta.name),
    version: textOf(meta.version),
    requires: versionsIn(meta.prereqs?.runtime?.requires ?? meta.requires, (range) => textOf(range) ?? "0"),
    provides: versionsIn(meta.provides, (entry) => textOf((entry as MetaFile | null)?.version)),
  };
}
