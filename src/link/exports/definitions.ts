// Where the subs and classes of a loaded program were written.

import type { ClassPart } from "../../../runtime/ops/classes.ts";
import type { Code } from "../../../runtime/values/code.ts";
import type { Subroutine, Unit } from "../../ast/index.ts";
import type { Step } from "../../pipeline.ts";
import { Manual } from "../graph/pod.ts";
import { type Comment, commentBefore } from "./comments.ts";
import { StoreTable } from "./stores.ts";

export interface CompiledFile {
  path: string;
  source: string;
  unit: Unit;
  compilation: { steps: Step[] };
}

/** A file, with what is read from it on demand. */
export class Origin {
  private table?: StoreTable;
  private pod?: Manual;
  private readonly comments = new Map<number, Comment>();

  constructor(readonly file: CompiledFile) {}

  get stores(): StoreTable {
    return (this.table ??= new StoreTable(this.file.unit));
  }

  get manual(): Manual {
    return (this.pod ??= new Manual(this.file.source));
  }

  commentBefore(offset: number): Comment {
    const comment = this.comments.get(offset) ?? commentBefore(this.file.unit.text, offset);
    this.comments.set(offset, comment);
    return comment;
  }

  /** The annotations that have been read and could not be understood. */
  complaints(): string[] {
    return [...this.comments.values()].flatMap(({ faults }) =>
      faults.map(({ text, line }) => `The type {${text}} is not understood at ${this.file.path} line ${line}.`),
    );
  }
}

export interface Definition {
  sub: Subroutine;
  origin: Origin;
}

export interface FieldDefinition {
  home: string;
  part: ClassPart & { is: "field" };
  /** How a `StoreTable` knows it. */
  holder: string;
  initializer: Subroutine | undefined;
  start: number;
  origin: Origin;
}

export class Definitions {
  /** By package. */
  readonly origins = new Map<string, Origin>();
  /** By the name of each `class`. */
  readonly fields = new Map<string, FieldDefinition[]>();
  private readonly subs = new Map<string, Definition>();

  constructor(files: CompiledFile[]) {
    for (const origin of files.map((file) => new Origin(file))) {
      for (const step of origin.file.compilation.steps) {
        if (step.kind === "SubDefinition" && step.sub.body) this.subs.set(step.sub.name, { sub: step.sub, origin });
        if (step.kind === "Package") this.origins.set(step.name, origin);
        if (step.kind !== "Class") continue;
        const { name, part, sub, start } = step;
        const fields = this.fields.get(name) ?? [];
        this.fields.set(name, fields);
        if (part.is === "field")
          fields.push({ home: name, part, holder: `${name} ${fields.length}`, initializer: sub, start, origin });
      }
    }
  }

  /** What was written under a sub's name, though a modifier such as `around` may have wrapped it since. */
  named({ traits }: Code): Definition | undefined {
    return this.subs.get(traits.name);
  }

  /** What runs when the sub is called. */
  of(code: Code): Definition | undefined {
    const found = this.named(code);
    const { line, pragmas } = code.traits;
    return found && found.sub.line === line && found.sub.pragmas.file === pragmas?.file ? found : undefined;
  }
}
