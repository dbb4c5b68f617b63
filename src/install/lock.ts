import type { Versions } from "./metadata.ts";
import { releasePath } from "./names.ts";
import { numberedText, readNumbered } from "./numbered-json.ts";
import type { Release } from "./release.ts";

const FORMAT = 1;

export interface Lock {
  mirror: string;
  /** What was asked for on the command line, as it was spelled. The cpanfile speaks for itself. */
  requested: string[];
  releases: Release[];
}

function isTable(versions: Versions): boolean {
  return Object.values(versions).every((version) => typeof version === "string");
}

function isSound({ mirror, requested, releases }: Lock): boolean {
  return (
    [mirror, ...requested].every((text) => typeof text === "string") &&
    Array.isArray(requested) &&
    releases.every(
      ({ path, sha256, provides, requires }) =>
        releasePath(path) === path && /^[\da-f]{64}$/.test(sha256) && isTable(provides) && isTable(requires),
    )
  );
}

export function readLock(path: string): Lock | undefined {
  return readNumbered(path, FORMAT, isSound);
}

function sorted(versions: Versions): Versions {
  return Object.fromEntries(Object.entries(versions).sort(([left], [right]) => (left < right ? -1 : 1)));
}

/** Everything is in order, so that the same install gives the same text. */
export function lockText({ mirror, requested, releases }: Lock): string {
  return numberedText(FORMAT, {
    mirror,
    requested: requested.toSorted(),
    releases: releases
      .toSorted((left, right) => (left.path < right.path ? -1 : 1))
      .map((release) => ({ ...release, provides: sorted(release.provides), requires: sorted(release.requires) })),
  });
}
