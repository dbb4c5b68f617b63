import { toCharacters } from "../values/convert.ts";
import { VersionString } from "../values/dual.ts";
import { fail } from "../values/errors.ts";
import type { Value } from "../values/value.ts";

export function spelling(version: Value): string {
  if (version instanceof VersionString) return version.spelling;
  if (typeof version === "number" && Number.isInteger(version)) return BigInt(version).toString();
  return typeof version === "number" ? version.toFixed(9).replace(/\.?0+$/, "") : toCharacters(version ?? "0").trim();
}

function isDotted(text: string): boolean {
  return /^v|\..*\./.test(text);
}

/** The numbers of a version: `1.0203` and `v1.20.300` both give 1, 20, 300. */
export function versionParts(version: Value): number[] {
  const text = spelling(version).replace(/_/g, "");
  if (!/^v?[\d.]*$/.test(text)) fail("Invalid version format (non-numeric data)");
  if (isDotted(text)) return text.replace("v", "").split(".").map(Number);
  const [whole, fraction = ""] = text.split(".");
  return [Number(whole), ...(fraction.match(/.{1,3}/g) ?? []).map((group) => Number(group.padEnd(3, "0")))];
}

export function compareVersions(left: Value, right: Value): number {
  const [first, second] = [versionParts(left), versionParts(right)];
  for (let index = 0; index < Math.max(first.length, second.length); index++) {
    const difference = (first[index] ?? 0) - (second[index] ?? 0);
    if (difference !== 0) return Math.sign(difference);
  }
  return 0;
}

/** `v1.2.0` */
export function normalVersion(version: Value): string {
  const parts = versionParts(version);
  while (parts.length < 3) parts.push(0);
  return `v${parts.join(".")}`;
}

/** Two versions for one message, both in the style of the first. */
export function showVersions(wanted: Value, found: Value): string[] {
  return [wanted, found].map(isDotted(spelling(wanted)) ? normalVersion : spelling);
}
