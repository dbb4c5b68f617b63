// The worker's side of a module that is imported with `?worker`.

import { DISPOSE, EXPORTS, packed, type Reply, type Request, unpacked } from "./protocol.ts";

/** A worker's global scope, or Node's port to its parent. */
interface Port {
  addEventListener(type: "message", listener: (event: object) => void): void;
  postMessage(reply: Reply): void;
}

type Members = Record<string | symbol, unknown>;

export function serve(exports: object, port: Port): void {
  const held = new Map<number, object>([[EXPORTS, exports]]);
  let lastHandle = EXPORTS;

  const hold = (part: object): number | undefined => {
    if (typeof part !== "function" && !(DISPOSE in part)) return undefined;
    held.set(++lastHandle, part);
    return lastHandle;
  };
  const objectFor = (handle: number): Members => held.get(handle) as Members;

  const perform = ({ handle, path, args }: Request & { kind: "call" }): unknown => {
    let owner: Members | undefined;
    let target: unknown = objectFor(handle);
    for (const name of path) [owner, target] = [target as Members, (target as Members | undefined)?.[name]];
    if (typeof target !== "function") throw new TypeError(`${path.join(".") || "This"} is not a sub or a method`);
    return Reflect.apply(target, owner, unpacked(args, objectFor) as unknown[]);
  };

  const answer = async (request: Request & { kind: "call" }): Promise<void> => {
    const { call } = request;
    try {
      port.postMessage({ call, failed: false, result: packed(await perform(request), hold) });
    } catch (thrown) {
      const error = thrown instanceof Error ? thrown : new Error(String(thrown));
      const { name, message, stack } = error;
      port.postMessage({ call, failed: true, result: packed({ ...error, name, message, stack }, hold) });
    }
  };

  port.addEventListener("message", (event) => {
    const request = (event as { data: Request }).data;
    if (request.kind === "call") void answer(request);
    else if (request.kind === "forget") held.delete(request.handle);
    else (objectFor(request.handle)[DISPOSE] as (() => void) | undefined)?.();
  });
}
