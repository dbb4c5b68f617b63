import { hooks } from "../../../runtime/values/hooks.ts";
import type { Value } from "../../../runtime/values/value.ts";

/** Emitting a pattern may warn, which must happen again each time, so that the code is then not to be kept. */
export function noticingWarnings<T>(work: () => T): { result: T; warned: boolean } {
  const { warn } = hooks;
  let warned = false;
  hooks.warn = (message: Value): void => {
    warned = true;
    warn?.(message);
  };
  try {
    const result = work();
    return { result, warned };
  } finally {
    hooks.warn = warn;
  }
}
