import * as runtime from "../../../runtime/index.ts";
import { findMethod } from "../../../runtime/symbols/inheritance.ts";
import { isRole } from "./attributes.ts";
import { annotated } from "./comments.ts";
import { type CompiledFile, Definitions } from "./definitions.ts";
import { Inference } from "./inference.ts";
import { type Parameter, parametersOf } from "./parameters.ts";
import { type Accessor, type Construction, Properties } from "./properties.ts";
import { type Outcome, type Type, transformed } from "./types.ts";

export interface SubInterface {
  name: string;
  /** With the invocant, if it is a method. */
  parameters: Parameter[];
  result: Outcome;
  /** It is a method only, and no named export. */
  inherited: boolean;
  /** It is private, or belongs to the object system. */
  internal: boolean;
  /** Markdown. */
  documentation: string;
  /** What annotations say of the parameters, by name, and of the result. */
  remarks: { parameter?: string; text: string }[];
}

export interface ClassInterface {
  name: string;
  documentation: string;
  subs: SubInterface[];
  /** What `new` takes, where attributes or fields tell. */
  construction?: Construction;
  /** It has an AUTOLOAD, and so any method. */
  autoloads: boolean;
}

/** What a .pm is to the JavaScript that imports it. */
export interface PackageInterface extends ClassInterface {
  /** Its constructor has `%args`. */
  takesPairs: boolean;
  /** The other classes that its subs take or give objects of, and theirs. */
  related: ClassInterface[];
}

/** Perl calls these itself. An export named `then` would make the module a promise. */
const NOT_FOR_JAVASCRIPT = /^(BEGIN|END|DESTROY|AUTOLOAD|CLONE|import|unimport|default|then)$|\P{ID_Continue}|^\d/u;

/** An object system or a built-in calls these. */
const HOOKS = /^(BUILD|BUILDARGS|BUILDALL|FOREIGNBUILDARGS|DEMOLISH|DEMOLISHALL|DOES|CLONE_SKIP|meta)$/;
const FRAMEWORKS = /^(Moo|Moose|Mouse|Class::MOP|Role::Tiny)(::|$)/;
const MOST_RELATED = 40;

/** The subs that a package defines, passes on through Exporter or has from a role, but not those that it imports for its own use. */
function subsOf(name: string): { sub: string; code: runtime.Code; isExport: boolean }[] {
  const globs = runtime.findStash(name)?.globs ?? new Map<string, runtime.Glob>();
  const offered = ["EXPORT", "EXPORT_OK"].flatMap((list) => globs.get(list)?.slots.array?.values() ?? []);
  return [...globs].flatMap(([sub, { slots, imported }]) => {
    const { code } = slots;
    if (!code?.body || NOT_FOR_JAVASCRIPT.test(sub)) return [];
    const [home, original] = runtime.splitName(code.traits.name);
    const own = home === name || !imported.includes("&") || original === "__ANON__";
    const isExport = own || offered.includes(sub) || offered.includes(`&${sub}`);
    return isExport || (isRole(home) && !FRAMEWORKS.test(home)) ? { sub, code, isExport } : [];
  });
}

class Describer {
  readonly definitions: Definitions;
  private readonly inference: Inference;
  private readonly properties: Properties;

  constructor(files: CompiledFile[]) {
    this.definitions = new Definitions(files);
    this.inference = new Inference(this.definitions, (home, method) => this.properties.accessor(home, method)?.result);
    this.properties = new Properties(this.definitions, this.inference);
  }

  private describeSub(home: string, owner: string, name: string, code: runtime.Code): Omit<SubInterface, "inherited"> {
    const definition = this.definitions.named(code);
    const accessor: Accessor | undefined = this.properties.accessor(home, name);
    const comment = definition?.origin.commentBefore(definition.sub.start);
    const manuals = [definition?.origin, this.definitions.origins.get(owner)].map((origin) =>
      origin?.manual.about(name),
    );
    const isGenerated = HOOKS.test(name) || (name !== "new" && !accessor && FRAMEWORKS.test(code.traits.name));
    const returns = comment && annotated(comment, "returns");
    const described = (comment?.annotations ?? []).filter(
      (one) => one.description && (one.tag === "param" || one === returns),
    );
    return {
      name,
      parameters: code.traits.constant ? [] : (accessor?.parameters ?? parametersOf(definition?.sub, comment)),
      result: name === "new" && returns ? this.inference.ofCode(code) : this.inference.ofMethod(home, name),
      internal: name.startsWith("_") || isGenerated || comment?.isInternal === true,
      documentation:
        FRAMEWORKS.test(code.traits.name) && !accessor
          ? ""
          : manuals.find(Boolean) || accessor?.documentation || comment?.text || "",
      remarks: described.map(({ name, description }) => ({
        parameter: name.replace(/^[$@%]/, "") || undefined,
        text: description,
      })),
    };
  }

  describe(name: string): ClassInterface {
    const stash = runtime.stashNamed(name);
    const subs = new Map<string, SubInterface>();
    for (const owner of runtime.ancestorsOf(stash).filter((ancestor) => ancestor !== "Exporter")) {
      for (const { sub, code, isExport } of subsOf(owner))
        if (!subs.has(sub))
          subs.set(sub, { ...this.describeSub(name, owner, sub, code), inherited: owner !== name || !isExport });
    }
    return {
      name,
      documentation: this.definitions.origins.get(name)?.manual.summary(name) ?? "",
      subs: [...subs.values()].sort((left, right) => (left.name < right.name ? -1 : 1)),
      construction: this.properties.construction(name),
      autoloads: findMethod(stash, "AUTOLOAD") !== undefined,
    };
  }
}

function classesNamedBy({ subs, construction }: ClassInterface): string[] {
  const names: string[] = [];
  const note = (type: Type): Type => {
    if (type.kind === "object") names.push(type.class);
    return type;
  };
  const types = subs.flatMap(({ result, parameters, internal }) =>
    internal ? [] : [result.scalar, result.item, ...parameters.flatMap(({ type }) => type ?? [])],
  );
  for (const type of [...types, ...(construction?.arguments ?? []).map(({ type }) => type)]) transformed(type, note);
  return names;
}

/** Reads a package that has been loaded into this runtime from these files. Faults in its annotations are added to `remarks`. */
export function interfaceOf(name: string, files: CompiledFile[], remarks: string[]): PackageInterface {
  const describer = new Describer(files);
  const classes = new Map([[name, describer.describe(name)]]);
  for (const described of classes.values()) {
    for (const other of classesNamedBy(described))
      if (!classes.has(other) && classes.size <= MOST_RELATED && runtime.findStash(other))
        classes.set(other, describer.describe(other));
  }
  const [main, ...related] = classes.values();
  remarks.push(...(describer.definitions.origins.get(name)?.complaints() ?? []));
  const declared = main.subs.find((sub) => sub.name === "new")?.parameters[1]?.pairs;
  return {
    ...main,
    takesPairs: main.construction ? !main.construction.takesReference : declared === true,
    related: related.filter(({ subs, autoloads }) => subs.length > 0 || autoloads),
  };
}
