import type { Glob } from "../symbols/glob.ts";
import type { Installer } from "../symbols/stash.ts";
import { anonymousArray } from "../values/array.ts";
import { toCharacters } from "../values/convert.ts";
import { GuardedArray } from "../values/guarded-array.ts";
import { retain } from "../values/lifetime.ts";
import { characterOffset } from "../values/offsets.ts";
import { detached } from "../values/pieces.ts";
import { accessor, failReadOnly, type Scalar, temporaryCell } from "../values/scalar.ts";
import { charactersOf, textFrom, textLike } from "../values/text.ts";
import type { Item, Text, Value } from "../values/value.ts";
import { VirtualHash } from "../values/virtual-hash.ts";
import { matches } from "./last-match.ts";
import type { Match } from "./regex.ts";
import { captured } from "./subject.ts";

/** `$1` and so on, for reading. */
export function capture(group: number): Text | undefined {
  const { last } = matches;
  return last === undefined ? undefined : captured(last, group);
}

function serve(glob: Glob, read: (match: Match) => Value): void {
  glob.scalar.magic = { ...accessor(() => matches.last && read(matches.last)), keepsValue: true };
}

export const captureVariable: Installer = (glob) => {
  const group = Number(glob.name);
  serve(glob, (match) => captured(match, group));
};

/** `${^MATCH}` and its kin are set only by a pattern with `/p`. */
function servePart(glob: Glob, read: (match: Match) => Value): void {
  const preserved = ({ regex }: Match): boolean => regex.modifiers.includes("p") || regex.outline.preserves === true;
  serve(glob, (match) => (glob.name.length === 1 || preserved(match) ? read(match) : undefined));
}

export const matchVariable: Installer = (glob) => servePart(glob, (match) => captured(match, 0));

function partOf(subject: Text, start: number, end?: number): Text {
  const characters = charactersOf(subject);
  return textLike(subject, detached(characters.slice(start, end), characters.length));
}

export const prematchVariable: Installer = (glob) =>
  servePart(glob, (match) => partOf(match.subject, 0, match.start()));

export const postmatchVariable: Installer = (glob) => servePart(glob, (match) => partOf(match.subject, match.end));

function groupIfAny(match: Match, group: number): Value {
  return group > 0 ? captured(match, group) : undefined;
}

export const lastClosedVariable: Installer = (glob) => serve(glob, (match) => groupIfAny(match, match.lastClosed()));

/** A read-only array that shows something of each group. */
class GroupArray extends GuardedArray {
  constructor(
    private readonly lengthIn: (match: Match) => number,
    private readonly read: (match: Match, index: number) => Value,
  ) {
    super();
  }

  protected change(): never {
    failReadOnly();
  }

  override size(): number {
    return matches.last ? this.lengthIn(matches.last) : 0;
  }
  override get(index: Value): Value {
    const position = this.position(index);
    return matches.last && position >= 0 ? this.read(matches.last, position) : undefined;
  }
  override has(index: Value): boolean {
    return this.get(index) !== undefined;
  }
  override cell(index: Value): Scalar {
    return temporaryCell(
      undefined,
      accessor(() => this.get(index)),
    );
  }
  override values(): Value[] {
    return Array.from({ length: this.size() }, (_, index) => this.get(index));
  }
  override aliases(): Item[] {
    return Array.from({ length: this.size() }, (_, index) => this.cell(index));
  }
}

function offsetOf(match: Match, group: number, side: 0 | 1): Value {
  const offset = group > 0 ? (match.offsets()[2 * group + side] ?? -1) : side ? match.end : match.start();
  return offset < 0 ? undefined : characterOffset(match.subject, offset);
}

function highestSet(match: Match): number {
  let group = match.regex.groups;
  while (group > 0 && match.capture(group) === undefined) group--;
  return group;
}

/** `%+`, or with `all` `%-`, whose values list every group of a name. */
export class NamedCaptures extends VirtualHash {
  constructor(private readonly all: boolean) {
    super();
  }

  override get(key: Value): Value {
    const name = toCharacters(key, "hash element");
    const texts = matches.last?.regex.outline.names?.find(([other]) => other === name)?.[1].map(capture);
    return this.all ? texts && anonymousArray(texts) : texts?.find((text) => text !== undefined);
  }
  override has(key: Value): boolean {
    return this.get(key) !== undefined;
  }
  override keys(): Value[] {
    this.rewind();
    return (matches.last?.regex.outline.names ?? []).map(([name]) => textFrom(name)).filter((name) => this.has(name));
  }
  override set(): never {
    failReadOnly();
  }
  override delete(): never {
    failReadOnly();
  }
  override clear(): never {
    failReadOnly();
  }
}

function serveGroups({ slots }: Glob, array: GroupArray, all: boolean): void {
  if (slots.array instanceof GroupArray) return;
  slots.array = retain(array);
  slots.hash = retain(new NamedCaptures(all));
}

/** `$+`, `@+` and `%+` */
export const matchEndVariable: Installer = (glob) => {
  serve(glob, (match) => groupIfAny(match, match.highestClosed()));
  const ends = new GroupArray(
    (match) => match.regex.groups + 1,
    (match, group) => offsetOf(match, group, 1),
  );
  serveGroups(glob, ends, false);
};

/** `@-` and `%-` */
export const matchStartVariable: Installer = (glob) => {
  const starts = new GroupArray(
    (match) => highestSet(match) + 1,
    (match, group) => offsetOf(match, group, 0),
  );
  serveGroups(glob, starts, true);
};

/** `@{^CAPTURE}` and `%{^CAPTURE}` */
export const capturesVariable: Installer = (glob) =>
  serveGroups(glob, new GroupArray(highestSet, (match, index) => captured(match, index + 1)), false);

/** `%{^CAPTURE_ALL}` */
export const allCapturesVariable: Installer = ({ slots }) => {
  if (!(slots.hash instanceof NamedCaptures)) slots.hash = retain(new NamedCaptures(true));
};
