import type { Code } from "../values/code.ts";
import { hooks } from "../values/hooks.ts";
import { memoized } from "../values/memo.ts";
import { site } from "../values/site.ts";
import { textFrom } from "../values/text.ts";
import type { Text } from "../values/value.ts";
import { Glob } from "./glob.ts";

declare module "../values/hooks.ts" {
  interface Hooks {
    /** Sees each new glob, in a program that can name any predefined variable at run time. */
    globCreated?: Installer;
    /** Sees each glob that was assigned to, in a program that can reach a stash as a hash. */
    globAssigned?: Installer;
  }
}

/** Sets up a variable that perl predefines. It may be called more than once. */
export type Installer = (glob: Glob) => void;

/** A site that remembers a class's method. It is emptied at the next change, so that using it takes no test. */
export interface MethodCache {
  forget(): void;
}

const filledStashes: Stash[] = [];
/** Those of evals that are long gone would pile up. */
const MOST_CACHES = 20_000;

/** `generation` counts the changes to subs and `@ISA`s. While a class `missesParent`, any new package may be that. */
export const symbols = { generation: 0, missesParent: false };

/** Follows any change that may bear on any class. */
export function outdateMethods(): void {
  symbols.generation++;
  symbols.missesParent = false;
  while (filledStashes.length > 0) filledStashes.pop()?.forget();
}

/** Follows a change of one package's subs, or of its `parents`. A large program makes thousands as it loads, between calls. */
export function outdateMethodsOf({ heirs }: Stash, parents = false): void {
  if (heirs?.has(mainStash.children.get("UNIVERSAL") as Stash)) return outdateMethods();
  symbols.generation++;
  for (const heir of heirs ?? []) heir.forgetMethods(parents);
}

/** The same for the sub of a glob, which may share it with those of other packages. */
export function outdateSub({ home, slots }: Glob): void {
  if (slots.count > 1) outdateMethods();
  else outdateMethodsOf(home as Stash);
}

/** A package. `stash-hash.ts` shows it to Perl code as `%Name::`. */
export class Stash {
  readonly globs = new Map<string, Glob>();
  /** The packages within, by the last part of their names. */
  readonly children = new Map<string, Stash>();
  order: "dfs" | "c3" = "dfs";
  /** It holds something of what follows, which `inheritance.ts` and others work out. */
  isFilled = false;
  methods = new Map<string, Code | null>();
  ancestors: string[] | undefined = undefined;
  /** The classes that have it among their `ancestors`, itself too. */
  heirs: Set<Stash> | undefined = undefined;
  private readonly caches: MethodCache[] = [];
  /** The methods by the index of their `Selector`. */
  selected: (Code | undefined)[] = [];
  /** The answers of `isa`. */
  kinds: Map<string, boolean> | undefined = undefined;
  /** For each method that it lacks, what makes an AUTOLOAD ready to stand in. */
  autoloads: Map<string, () => Code> | undefined = undefined;
  /** Whether its objects have a destructor. */
  mortal: boolean | undefined = undefined;
  /** Its DESTROY, once that has been looked up. */
  destructor: Code | undefined = undefined;
  /** What `overloading.ts` has worked out. */
  overloads: unknown = undefined;
  /** That has shown that it overloads nothing. */
  isPlain = false;
  /** What `ref` says of its objects. */
  text: Text;
  /** The name that leads to it now, after packages were deleted or aliased. Inheritance goes by this one. */
  path: string;

  /** After `undef %Name::`, until the name is next used to make something. */
  anonymous = false;

  /** Sees what is about to be blessed into it. Only a `class` has this, so V8 drops the test in other programs. */
  declare admit?: (object: object) => void;

  constructor(public name: string) {
    this.text = textFrom(name);
    this.path = name;
  }

  /** Precedes the storing of anything that a change of methods would outdate. */
  fill(): void {
    if (!this.isFilled) filledStashes.push(this);
    this.isFilled = true;
  }

  /** Has a cache emptied at the next change of its methods. */
  tell(cache: MethodCache): void {
    if (this.caches.length >= MOST_CACHES) this.forgetMethods();
    this.caches.push(cache);
  }

  forgetMethods(andAncestors = false): void {
    if (andAncestors) this.ancestors = this.kinds = undefined;
    this.isPlain = false;
    this.autoloads = this.mortal = this.destructor = this.overloads = undefined;
    if (this.selected.length > 0) this.selected = [];
    if (this.methods.size > 0) this.methods.clear();
    while (this.caches.length > 0) this.caches.pop()?.forget();
  }

  forget(): void {
    this.isFilled = false;
    this.heirs = undefined;
    this.forgetMethods(true);
  }

  /** Without a name, makes it anonymous. */
  rename(name?: string): void {
    this.anonymous = name === undefined;
    this.name = name ?? "__ANON__";
    this.text = textFrom(this.name);
  }

  glob(name: string): Glob {
    let found = this.globs.get(name);
    if (found === undefined) {
      found = new Glob(this, name);
      found.count++;
      this.globs.set(name, found);
      if (name === "ISA") outdateMethodsOf(this, true);
      hooks.globCreated?.(found);
    }
    return found;
  }
}

/** Stands for a package that does not exist. It serves one lookup, and so need not hear of changes. */
export function absentStash(name: string): Stash {
  const stash = new Stash(name);
  stash.isFilled = true;
  return stash;
}

export const mainStash: Stash = new Stash("main");
mainStash.children.set("main", mainStash);

/** Packages by the names that they were asked for under. Cleared when one is deleted or aliased. */
export const stashesByName: Map<string, Stash> = new Map();
/** The last of them to be asked for. A constructor's class is, by the call and again by `bless`. */
const recent = { name: "main", stash: mainStash };

export function forgetStashNames(): void {
  stashesByName.clear();
  recent.name = "main";
  recent.stash = mainStash;
}

/** The package of this name, if it has been asked for before. */
export function knownStash(name: string): Stash | undefined {
  if (name === recent.name) return recent.stash;
  const stash = stashesByName.get(name);
  if (stash !== undefined) {
    recent.name = name;
    recent.stash = stash;
  }
  return stash;
}

export function allStashes(): Stash[] {
  const stashes = new Set([mainStash]);
  for (const { children } of stashes) for (const child of children.values()) stashes.add(child);
  return [...stashes];
}

function walk(name: string, create: boolean): Stash | undefined {
  let current = mainStash;
  let isNew = false;
  for (const part of (name || "main").replace(/^::/, "").split(/::|'(?=\w)/)) {
    let child = current.children.get(part);
    isNew = child === undefined;
    if (child === undefined) {
      if (!create) return undefined;
      child = new Stash(current === mainStash && part ? part : `${current.name}::${part}`);
      current.children.set(part, child);
      if (symbols.missesParent) outdateMethods();
    }
    if (create && child.anonymous) child.rename(child.path);
    current = child;
  }
  // A package keeps the spelling that it was made under.
  if (isNew && name.includes("'")) current.rename(name);
  if (!current.anonymous) stashesByName.set(name, current);
  return current;
}

export function findStash(name: string): Stash | undefined {
  return knownStash(name) ?? walk(name, false);
}

export function stashNamed(name: string): Stash {
  return knownStash(name) ?? (walk(name, true) as Stash);
}

/** Splits a qualified name. The last part of a package's own name keeps its colons: `Foo` and `Bar::`. */
export function splitName(name: string): [string, string] {
  const end = name.lastIndexOf("::", name.length - 3);
  return end < 0 || name.length < 3
    ? ["main", name === "::" ? "main::" : name]
    : [name.slice(0, end), name.slice(end + 2)];
}

/** The parts that come back have been hashed already. */
const partsOf = /* @__PURE__ */ memoized(splitName);

/** The glob with a qualified name, created if need be, for use within the statement. */
export function passingGlob(name: string): Glob {
  const parts = partsOf(name);
  return stashNamed(parts[0]).glob(parts[1]);
}

/** The glob that a symbolic reference names. */
export function symbolicGlob(name: string): Glob {
  const found = passingGlob(qualify(name));
  found.entry = "glob";
  return found;
}

/** The glob with a qualified name, created if need be, to keep. */
export function glob(name: string, install?: Installer): Glob {
  const found = passingGlob(name);
  found.linked = true;
  install?.(found);
  return found;
}

export function findGlob(name: string): Glob | undefined {
  const parts = partsOf(name);
  return findStash(parts[0])?.globs.get(parts[1]);
}

/** Qualifies a name met at run time. Punctuation and a few words belong to `main` wherever they stand. */
export function qualify(name: string, home: string = site.pragmas.package): string {
  if (name[0] !== "*" && name.includes("::") && !name.includes("'")) return name;
  const modern = name.replace(/^\*(?=[\w:])/, "").replace(/(?<=[\w\x80-\uffff]|^)'(?=[A-Za-z_\0\x80-\uffff])/g, "::");
  if (modern.includes("::")) return modern;
  return `${/^(?:[^A-Za-z_\x80-\uffff]|(?:_|ENV|INC|ARGV|ARGVOUT|SIG|STDIN|STDOUT|STDERR)?$)/.test(modern) ? "main" : home}::${modern}`;
}
