import { lingerForCallbacks } from "../../interop/lingering.ts";
import { localizeInTask, startTask } from "../../native/async/task.ts";
import { definePragma } from "../../native/pragma.ts";
import { setHint } from "../../program/compiling.ts";
import { ASYNC_KEY } from "../../symbols/features.ts";
import { fail } from "../../values/errors.ts";
import { hooks } from "../../values/hooks.ts";

export default function load(): void {
  hooks.tasks = { start: startTask, localize: localizeInTask };
  lingerForCallbacks();
  definePragma("Future::AsyncAwait", "0.63", ([option], on) => {
    if (option !== undefined) fail(`The option ${option} of Future::AsyncAwait is not supported by pl2js`);
    setHint(ASYNC_KEY, on ? 1 : null);
  });
}
