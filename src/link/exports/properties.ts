// The accessors and the constructor that a class gets from its attributes or its fields.

import * as runtime from "../../../runtime/index.ts";
import { findMethod } from "../../../runtime/symbols/inheritance.ts";
import { type Attribute, attributesOf, isRole } from "./attributes.ts";
import { annotated, type Comment } from "./comments.ts";
import type { Definitions, FieldDefinition, Origin } from "./definitions.ts";
import type { Inference } from "./inference.ts";
import type { Parameter } from "./parameters.ts";
import { ANY, BOOLEAN, counted, NULL, type Outcome, single, THIS, type Type, UNKNOWN, union } from "./types.ts";

export interface Accessor {
  parameters: Parameter[];
  result: Outcome;
  documentation: string;
}

export interface Construction {
  arguments: { name: string; type: Type; required: boolean; documentation: string }[];
  /** It takes them in a hash reference as well as in a list. */
  takesReference: boolean;
  /** It has a BUILD, which may look at others. */
  isOpen: boolean;
}

const SELF: Parameter = { name: "self", kind: "required" };
const BASES = /^(Moo|Moose|Mouse)::Object(::|$)/;

function lineageOf(name: string): string[] {
  const stash = runtime.findStash(name);
  return stash ? runtime.ancestorsOf(stash) : [];
}

function valueParameter(kind: Parameter["kind"], type: Type): Parameter {
  return { name: "value", kind, type };
}

interface DescribedAttribute extends Attribute {
  documentation: string;
}

export class Properties {
  private readonly attributes = new Map<string, DescribedAttribute[]>();

  constructor(
    private readonly definitions: Definitions,
    private readonly inference: Inference,
  ) {}

  /** The comment above the `has` that names an attribute, and its file. */
  private declarationOf(name: string, lineage: string[]): [Origin, Comment] | undefined {
    const pattern = new RegExp(String.raw`(?<=^[ \t]*)has\b[ (]*['"]?\+?${name.replace(/\W/g, "\\$&")}\b`, "m");
    const { origins } = this.definitions;
    for (const home of [...lineage, ...[...origins.keys()].filter(isRole)]) {
      const origin = origins.get(home);
      const text = origin?.file.unit.text ?? "";
      const from = Math.max(text.search(new RegExp(String.raw`\bpackage\s+${home.replace(/\W/g, "\\$&")}[\s;{]`)), 0);
      const offset = text.slice(from).search(pattern);
      if (origin && offset >= 0) return [origin, origin.commentBefore(from + offset)];
    }
    return undefined;
  }

  private attributesOf(name: string): DescribedAttribute[] {
    const lineage = lineageOf(name);
    const describe = (attribute: Attribute): DescribedAttribute => {
      const [origin, comment] = this.declarationOf(attribute.name, lineage) ?? [];
      const type = (comment && annotated(comment, "type")?.type) ?? attribute.type;
      return { ...attribute, type, documentation: origin?.manual.about(attribute.name) || comment?.text || "" };
    };
    const attributes = this.attributes.get(name) ?? attributesOf(lineage).map(describe);
    this.attributes.set(name, attributes);
    return attributes;
  }

  private fieldsOf(name: string): FieldDefinition[] {
    return lineageOf(name).flatMap((home) => this.definitions.fields.get(home) ?? []);
  }

  private aboutField({ part, start, origin }: FieldDefinition): string {
    return origin.manual.about(part.name) || origin.commentBefore(start).text;
  }

  /** Undefined for any other method, also for one that a subclass has written in an accessor's place. */
  accessor(home: string, method: string): Accessor | undefined {
    const stash = runtime.findStash(home);
    const code = stash && findMethod(stash, method);
    if (!code || this.definitions.of(code)) return undefined;
    for (const field of this.fieldsOf(home)) {
      const { reader, writer, sigil } = field.part;
      if (method !== reader && method !== writer) continue;
      const [type, documentation] = [this.inference.ofField(field), this.aboutField(field)];
      if (method === writer)
        return { parameters: [SELF, valueParameter("required", type)], result: single(THIS), documentation };
      return {
        parameters: [SELF],
        result: sigil === "$" ? single(type) : counted(sigil === "@" ? type : ANY),
        documentation,
      };
    }
    for (const { methods, type, coerces, isSet, documentation } of this.attributesOf(home)) {
      const [given, held] = [coerces ? ANY : type, single(isSet ? type : union(type, NULL))];
      const forms: [string | undefined, Parameter[], Outcome][] = [
        [methods.reader, [], held],
        [methods.accessor, [valueParameter("optional", given)], held],
        [methods.writer, [valueParameter("required", given)], single(type)],
        [methods.predicate, [], single(BOOLEAN)],
        [methods.clearer, [], UNKNOWN],
      ];
      const [, parameters, result] = forms.find(([name]) => name === method) ?? [];
      if (parameters && result) return { parameters: [SELF, ...parameters], result, documentation };
    }
    return undefined;
  }

  construction(name: string): Construction | undefined {
    if (this.definitions.fields.has(name)) {
      const named = this.fieldsOf(name).flatMap((field) =>
        field.part.param === undefined
          ? []
          : {
              name: field.part.param,
              type: this.inference.ofField(field),
              required: !field.initializer,
              documentation: this.aboutField(field),
            },
      );
      return { arguments: named, takesReference: false, isOpen: false };
    }
    if (!lineageOf(name).some((home) => BASES.test(home))) return undefined;
    const method = (called: string): runtime.Code | undefined => findMethod(runtime.stashNamed(name), called);
    const [builder, maker] = [method("BUILDARGS"), method("new")];
    // With a BUILDARGS or a `new` of its own, it may take anything.
    if (builder && !BASES.test(builder.traits.name)) return undefined;
    if (maker && !BASES.test(maker.traits.name) && this.definitions.named(maker)) return undefined;
    const named = this.attributesOf(name).flatMap(({ argument, type, coerces, required, documentation }) =>
      argument === undefined ? [] : { name: argument, type: coerces ? ANY : type, required, documentation },
    );
    return { arguments: named, takesReference: true, isOpen: method("BUILD") !== undefined };
  }
}
