import * as runtime from "../../runtime/index.ts";
import type { Installer } from "../../runtime/symbols/stash.ts";
import * as b from "../emit/builders.ts";
import type { Emitted } from "../emit/index.ts";
import { print } from "../emit/print.ts";

/** Objects of the running program that emitted code is handed, as `links[index]`. */
export class Links {
  readonly objects: unknown[] = [];

  add(object: unknown): b.JsExpression {
    return b.index(b.id("links"), b.literal(this.objects.push(object) - 1));
  }
}

/** Runs emitted code in this runtime. It gets the globs that the parser saw, even if a BEGIN block has since deleted them. */
export function evaluate<T>({ statements, imports }: Emitted, links: Links, globs: Map<string, runtime.Glob>): T {
  const names = [...imports].filter((name) => name !== "glob");
  const code = print([b.statement(b.literal("use strict")), b.destructure(names, b.id("runtime")), ...statements]);
  const glob = (name: string, install?: Installer): runtime.Glob => globs.get(name) ?? runtime.glob(name, install);
  return new Function("runtime", "links", "glob", code)(exported, links.objects, glob);
}

/** A plain copy: a bundled namespace is all getters. */
const exported = { ...runtime };
