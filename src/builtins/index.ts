import { containers } from "./containers.ts";
import type { Builtin } from "./declaration.ts";
import { files } from "./files.ts";
import { handles } from "./handles.ts";
import { language } from "./language.ts";
import { network } from "./network.ts";
import { numbers } from "./numbers.ts";
import { patterns } from "./patterns.ts";
import { processes } from "./processes.ts";
import { strings } from "./strings.ts";

export { type Builtin, type Operand, operandsOf, type ValueType } from "./declaration.ts";

export const builtins: ReadonlyMap<string, Builtin> = new Map(
  [containers, files, handles, language, network, numbers, patterns, processes, strings].flatMap(Object.entries),
);
