import type { ClassInterface, PackageInterface, SubInterface } from "../../link/exports/package-interface.ts";
import type { Parameter } from "../../link/exports/parameters.ts";
import { membersOf } from "../../link/exports/types.ts";
import { arrayOf, docComment, propertyName, RESERVED, type Setting, spelled, tuple } from "./spelling.ts";

const HEADER = "// Written by pl2js. Changes are lost at the next build.\n";

const SUB_TYPES = `interface Calls<Parameters extends unknown[], Result, List> {
  /** Calls it in scalar context. */
  (...args: Parameters): Result;
  /** Calls it in list context. */
  list(...args: Parameters): List;
  /** Gives the string that it returns as bytes. */
  bytes(...args: Parameters): Uint8Array;
}

interface Sub<Parameters extends unknown[], Result = any, List = Result[], Named extends unknown[] = [...unknown[], object]>
  extends Calls<Parameters, Result, List> {
  /** Passes its last argument, an object, as keys and values. */
  readonly named: Calls<Named, Result, List>;
}
`;

/** The declarations of an imported .pl. */
export const SCRIPT_DECLARATIONS: string = `${HEADER}import type { ScriptOptions, ScriptResult } from "pl2js";

/** Runs the script from a clean state. */
export default function run(options?: ScriptOptions): Promise<ScriptResult>;
`;

/** Further words that cannot name a constant. */
const RESERVED_IN_MODULES =
  /^(await|let|static|yield|eval|arguments|package|interface|implements|public|private|protected)$/;

const LIST_NOTES = {
  counted: "Returns a list: call it with `.list(...)`. A plain call gives the count.",
  other: "Returns a list: call it with `.list(...)`. A plain call gives one value, as Perl's scalar context does.",
};

/** The first part of the names of a class's interfaces: `Cart` for `Shop::Cart`, unless another has it. */
function stemsOf(classes: ClassInterface[]): Map<string, string> {
  const stems = new Map<string, string>();
  for (const { name } of classes) {
    let stem = name.replace(/^.*::/, "").replace(/\W|^\d/g, "_");
    if ([...stems.values()].includes(stem)) stem = name.replaceAll("::", "").replace(/\W/g, "_");
    while ([...stems.values()].includes(stem)) stem += "_";
    stems.set(name, stem);
  }
  return stems;
}

function commentFor({ documentation, result, remarks, internal }: SubInterface, indent: string): string {
  const text = [documentation, result.list && LIST_NOTES[result.list]].filter(Boolean).join("\n\n");
  const tags = remarks.map(({ parameter, text }) => `${parameter ? `@param ${parameter}` : "@returns"} ${text}`);
  return docComment(text, internal ? [...tags, "@internal"] : tags, indent);
}

function withoutInvocant(parameters: Parameter[]): Parameter[] {
  return parameters.slice(parameters[0]?.kind === "rest" ? 0 : 1);
}

/** What a sub takes in a plain call, and in one through `.named` if that is known. */
interface Operands {
  plain: string;
  named?: string;
}

function operandsFor(parameters: Parameter[], setting: Setting): Operands {
  const { pairs, type } = parameters.at(-1) ?? {};
  const named = pairs
    ? tuple(parameters, setting, type ? spelled(type, { ...setting, isInput: true }) : "object")
    : undefined;
  return { plain: tuple(parameters, setting), named };
}

function subType({ result }: SubInterface, { plain, named }: Operands, setting: Setting): string {
  const scalar = spelled(result.scalar, setting);
  const list = membersOf(result.item).length > 0 ? arrayOf(result.item, setting) : "[]";
  const isUsual = list === arrayOf(result.scalar, setting);
  const parts = named ? [scalar, list, named] : !isUsual ? [scalar, list] : scalar === "any" ? [] : [scalar];
  return `Sub<${[plain, ...parts].join(", ")}>`;
}

/** The declarations of one class. */
class ClassWriter {
  private readonly setting: Setting;

  constructor(
    private readonly described: ClassInterface,
    private readonly stem: string,
    objects: Map<string, string>,
  ) {
    this.setting = { objects, instance: `${stem}Object`, hasThis: true };
  }

  private methodOperands({ name, parameters }: SubInterface): Operands {
    const { construction } = this.described;
    if (name !== "new" || !construction) return operandsFor(withoutInvocant(parameters), this.setting);
    const type = `${this.stem}Arguments`;
    const isNeeded = construction.arguments.some(({ required }) => required);
    const forms = [
      ...(isNeeded ? [] : ["[]"]),
      ...(construction.takesReference ? [`[args: ${type}]`] : []),
      `[key: keyof ${type}, value: unknown, ...more: unknown[]]`,
    ];
    return { plain: forms.join(" | "), named: `[args: ${type}]` };
  }

  private argumentsInterface(): string[] {
    const { construction } = this.described;
    if (!construction) return [];
    const setting = { ...this.setting, hasThis: false, isInput: true };
    const members = construction.arguments.map(
      ({ name, type, required, documentation }) =>
        `${docComment(documentation, [], "  ")}  ${propertyName(name)}${required ? "" : "?"}: ${spelled(type, setting)};\n`,
    );
    if (construction.isOpen) members.push("  [other: string]: unknown;\n");
    return [`export interface ${this.stem}Arguments {\n${members.join("")}}\n`];
  }

  interfaces(): string[] {
    const { stem, described } = this;
    const methods = described.subs.map(
      (sub) =>
        `${commentFor(sub, "  ")}  ${propertyName(sub.name)}: ${subType(sub, this.methodOperands(sub), this.setting)};\n`,
    );
    if (described.autoloads) methods.push("  /** AUTOLOAD answers any other. */\n  [method: string]: any;\n");
    const json = described.subs.some(({ name }) => name === "toJSON") ? "" : "  toJSON(): any;\n";
    return [
      ...this.argumentsInterface(),
      `interface ${stem}Methods {\n${methods.join("")}}\n`,
      `${docComment(described.documentation, [], "")}export interface ${stem}Object extends ${stem}Methods {\n${json}  [Symbol.dispose](): void;\n}\n`,
    ];
  }

  /** The default export. With `takesPairs`, the `new` operator takes an object for them. */
  packageInterface(takesPairs: boolean): string {
    const { stem } = this;
    const maker = this.described.subs.find(({ name }) => name === "new");
    const { plain, named } = maker ? this.methodOperands(maker) : {};
    const isChecked = takesPairs && !this.described.construction && maker?.parameters[1].type;
    const forms = [takesPairs && named, isChecked ? "[key: string, value: unknown, ...more: unknown[]]" : plain].filter(
      Boolean,
    );
    const constructors = maker
      ? `${commentFor(maker, "  ")}  new (...args: ${forms.join(" | ")}): ${stem}Object;\n`
      : "";
    return `export interface ${stem}Package extends ${stem}Methods {\n${constructors}  [Symbol.hasInstance](value: unknown): value is ${stem}Object;\n}\n`;
  }

  functions(): string {
    const setting = { ...this.setting, hasThis: false };
    const declare = (sub: SubInterface): string => {
      const { name } = sub;
      const type = subType(sub, operandsFor(sub.parameters, setting), setting);
      return RESERVED.test(name) || RESERVED_IN_MODULES.test(name)
        ? `${commentFor(sub, "")}declare const $${name}: ${type};\nexport { $${name} as ${name} };\n`
        : `${commentFor(sub, "")}export declare const ${name}: ${type};\n`;
    };
    return this.described.subs
      .filter(({ inherited }) => !inherited)
      .map(declare)
      .join("");
  }
}

/** The declarations of an imported .pm. */
export function moduleDeclarations(main: PackageInterface): string {
  const classes = [main, ...main.related];
  const stems = stemsOf(classes);
  const objects = new Map(Array.from(stems, ([name, stem]) => [name, `${stem}Object`]));
  const writers = classes.map((described) => new ClassWriter(described, stems.get(described.name) as string, objects));
  const stem = stems.get(main.name);
  return [
    `${HEADER}/// <reference lib="esnext.disposable" />\n`,
    SUB_TYPES,
    ...writers.flatMap((writer) => writer.interfaces()),
    writers[0].packageInterface(main.takesPairs),
    writers[0].functions(),
    `${docComment(main.documentation, [], "")}declare const $: ${stem}Package;\ntype $ = ${stem}Object;\nexport default $;\n`,
  ].join("\n");
}
