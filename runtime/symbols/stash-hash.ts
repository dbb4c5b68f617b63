import { toCharacters } from "../values/convert.ts";
import { hooks } from "../values/hooks.ts";
import { freeTemporaries, nested, release, retain, temporary } from "../values/lifetime.ts";
import { Referent } from "../values/referent.ts";
import { accessor, READ_ONLY, type Scalar, temporaryCell } from "../values/scalar.ts";
import { textFrom } from "../values/text.ts";
import type { Value } from "../values/value.ts";
import { VirtualHash } from "../values/virtual-hash.ts";
import { bareEntry, setBareEntry } from "./bare-entries.ts";
import { noteDeletion } from "./generations.ts";
import { type Glob, GlobValue } from "./glob.ts";
import { assignGlob, globCell, setCode, undefineGlob } from "./glob-assignment.ts";
import { localGlob, onScopeExit } from "./local.ts";
import {
  findStash,
  forgetStashNames,
  mainStash,
  outdateMethods,
  outdateMethodsOf,
  type Stash,
  stashNamed,
} from "./stash.ts";

/** Until then a package has one path, and keeps it for as long as it can be reached. */
let hasBeenAliased = false;

function packagesChanged(): void {
  forgetStashNames();
  outdateMethods();
  if (!hasBeenAliased) return;
  const paths = new Map([[mainStash, ""]]);
  for (const [stash, prefix] of paths) {
    for (const [name, child] of stash.children) if (!paths.has(child)) paths.set(child, `${prefix}${name}::`);
  }
  for (const [stash, prefix] of paths) if (findStash(stash.path) !== stash) stash.path = prefix.slice(0, -2);
}

/** A sub loses its name when the glob that it was defined in goes, at the end of the statement that deletes it. */
function anonymizeLater({ slots: { code }, fullName, home }: Glob): void {
  if (code?.traits.name !== fullName) return;
  const free = (): void => {
    code.traits = { ...code.traits, name: `${findStash(home.name) === home ? home.name : "__ANON__"}::__ANON__` };
  };
  temporaryCell(undefined, { ...READ_ONLY, free });
}

/** `%Name::`: a package as a hash of globs, in which a package within is the glob `Inner::`. */
export class StashHash extends VirtualHash {
  constructor(readonly symbols: Stash) {
    super();
  }

  private glob(name: string): Glob {
    const found = this.symbols.glob(name);
    if (name.endsWith("::")) stashVariable(found);
    return found;
  }

  override has(key: Value): boolean {
    const name = toCharacters(key);
    return name.endsWith("::") ? this.symbols.children.has(name.slice(0, -2)) : this.symbols.globs.has(name);
  }

  override get(key: Value): Value {
    if (!this.has(key)) return undefined;
    const glob = this.glob(toCharacters(key));
    return bareEntry(glob) ?? temporary(new GlobValue(glob, true));
  }

  /** `local $Package::{name}` localizes the glob. */
  localizeElement(key: Value): Scalar {
    if (!this.has(key)) onScopeExit(() => this.delete(key));
    return globCell(localGlob(this.glob(toCharacters(key))));
  }

  /** `undef $Package::{name}` empties the glob. */
  undefineAt(key: Value): void {
    undefineGlob(this.glob(toCharacters(key)));
  }

  override cell(key: Value): Scalar {
    if (!this.has(key)) return super.cell(key);
    const glob = this.glob(toCharacters(key));
    const bare = bareEntry(glob);
    if (bare === undefined) return globCell(glob);
    const assign = (value: Value): Value => this.set(key, value);
    return temporaryCell(
      undefined,
      accessor(() => this.get(key), assign, bare instanceof Referent ? "REF" : "SCALAR"),
    );
  }

  override set(key: Value, value: Value): Value {
    const isNew = !this.has(key);
    const glob = this.glob(toCharacters(key));
    const isBare = bareEntry(glob) !== undefined;
    if ((isNew || isBare) && setBareEntry(glob, value)) return value;
    if (isBare) setCode(glob, undefined);
    if (value !== undefined || !(isNew || isBare)) assignGlob(glob, value);
    return value;
  }

  override delete(key: Value): Value {
    const name = toCharacters(key);
    const old = this.get(key);
    if (old instanceof Referent) temporary(old);
    const entry = this.symbols.globs.get(name);
    this.symbols.globs.delete(name);
    if (entry) noteDeletion(entry);
    if (entry && !entry.linked) {
      // The other count is that of the result.
      if (entry.count <= 2 && old instanceof GlobValue) anonymizeLater(entry);
      release(entry);
    }
    if (name.endsWith("::") && name !== "main::") {
      this.symbols.children.delete(name.slice(0, -2));
      packagesChanged();
    } else if (entry && name === "ISA") outdateMethods();
    else if (entry?.slots.code) outdateMethodsOf(this.symbols);
    return old;
  }

  /** `undef %Name::` also takes away the package's name. */
  override undefine(): void {
    const forget = (): void => {
      if (this.symbols !== mainStash) this.symbols.rename();
      forgetStashNames();
    };
    nested(() => {
      this.clear();
      forget();
      freeTemporaries();
    });
    // A destructor may have used the name.
    forget();
  }

  override keys(): Value[] {
    this.rewind();
    const packages = [...this.symbols.children.keys()].map((name) => `${name}::`);
    return [...[...this.symbols.globs.keys()].filter((name) => !name.endsWith("::")), ...packages].map(textFrom);
  }
}

/** After `*Alias:: = *Package::`, both names lead to one package. */
function followAlias(glob: Glob): void {
  const { hash } = glob.slots;
  if (!glob.name.endsWith("::") || glob.name === "main::") return;
  const { children } = glob.home as Stash;
  if (hash instanceof StashHash) children.set(glob.name.slice(0, -2), hash.symbols);
  else children.delete(glob.name.slice(0, -2));
  hasBeenAliased = true;
  packagesChanged();
  stashVariable(glob);
}

export function stashVariable(glob: Glob): void {
  hooks.globAssigned ??= followAlias;
  if (glob.slots.hash instanceof StashHash) return;
  glob.slots.hash = retain(new StashHash(stashNamed(glob.fullName.slice(0, -2))));
}
