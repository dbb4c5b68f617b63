import type { Linked, LinkOptions } from "../link/link.ts";
import { toBytes } from "./bytes.ts";
import { succeeded } from "./compiled.ts";
import { loadEngine } from "./load-engine.ts";
import type { TargetOptions } from "./options.ts";

/** Without `source`, the file is read. */
export function linkFile(
  filename: string,
  source: string | Uint8Array | undefined,
  options: TargetOptions & Pick<LinkOptions, "callable" | "specifiers">,
): Linked {
  const { lib, include, systemLib, optimize, target, callable, specifiers } = options;
  return succeeded(
    loadEngine().link({
      path: toBytes(filename),
      source: source === undefined ? undefined : toBytes(source),
      main: !filename.endsWith(".pm"),
      lib: lib?.map(toBytes),
      include,
      systemLib,
      optimize,
      selfContained: target === "browser",
      callable,
      specifiers,
    }),
  );
}
