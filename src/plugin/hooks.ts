// The hook for a Node that lacks `registerHooks`. It runs in a thread of its own.

import type { LoadHook } from "node:module";
import { isPerl, sourceAt } from "./node-loader.ts";

export const load: LoadHook = async (url, context, next) =>
  isPerl(url) ? { format: "module", source: await sourceAt(url), shortCircuit: true } : next(url, context);
