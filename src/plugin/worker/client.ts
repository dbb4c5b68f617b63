// The importer's side of a module that is imported with `?worker`.

import { DISPOSE, EXPORTS, packed, type Reply, type Request, unpacked } from "./protocol.ts";

interface Thread {
  postMessage(request: Request): void;
  /** Node's, by which an idle worker lets the process end. */
  ref?(): void;
  unref?(): void;
}

type Start = (onReply: (reply: Reply) => void, onFailure: (error: Error) => void) => Thread;

interface WebWorker extends Thread {
  onmessage: (event: { data: Reply }) => void;
  onerror: (event: { message?: string }) => void;
}

/** What JavaScript looks for on any object, and must not take for a method. */
const PROBES = /^(then|toJSON|toString|valueOf|constructor|asymmetricMatch|[$@].*|__.*)$/;

class Connection {
  private thread?: Thread;
  private failure?: Error;
  private lastCall = 0;
  private readonly waiting = new Map<number, { resolve(value: unknown): void; reject(error: unknown): void }>();
  private readonly handles = new WeakMap<object, number>();
  private readonly collector = new FinalizationRegistry((handle: number) =>
    this.thread?.postMessage({ kind: "forget", handle }),
  );

  constructor(private readonly start: Start) {}

  /** Stands for what a path leads to from a handle. It keeps `owner`, whose handle that is, from being collected. */
  remote(handle: number, path: string[], owner?: object): object {
    const remote: object = new Proxy(
      Object.assign(() => {}, { owner }),
      {
        apply: (_target, _this, args) => this.call(handle, path, args),
        get: (_target, name): unknown => {
          if (name === DISPOSE && !owner) return () => this.thread?.postMessage({ kind: "dispose", handle });
          if (name === Symbol.toPrimitive) return () => "[a Perl value in a worker]";
          if (typeof name === "symbol" || PROBES.test(name)) return undefined;
          return this.remote(handle, [...path, name], owner ?? remote);
        },
      },
    );
    return remote;
  }

  private objectFor(handle: number): object {
    const remote = this.remote(handle, []);
    this.handles.set(remote, handle);
    this.collector.register(remote, handle);
    return remote;
  }

  private handleOf(part: object): number | undefined {
    if (typeof part === "function" && !this.handles.has(part))
      throw new TypeError("A function, or an object of another worker, cannot be passed to Perl in a worker");
    return this.handles.get(part);
  }

  private call(handle: number, path: string[], values: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      const args = packed(values, (part) => this.handleOf(part));
      this.thread ??= this.start(
        (reply) => this.settle(reply),
        (error) => this.fail(error),
      );
      if (this.waiting.size === 0) this.thread.unref?.();
      this.thread.postMessage({ kind: "call", call: ++this.lastCall, handle, path, args });
      this.waiting.set(this.lastCall, { resolve, reject });
      this.thread.ref?.();
    });
  }

  private settle({ call, failed, result }: Reply): void {
    const value = unpacked(result, (handle) => this.objectFor(handle));
    if (failed) this.waiting.get(call)?.reject(Object.assign(new Error(), value));
    else this.waiting.get(call)?.resolve(value);
    this.waiting.delete(call);
    if (this.waiting.size === 0) this.thread?.unref?.();
  }

  private fail(error: Error): void {
    this.failure ??= error;
    for (const { reject } of this.waiting.values()) reject(this.failure);
    this.waiting.clear();
    this.thread?.unref?.();
  }
}

/** The worker starts with the first call. */
function exportsBehind(start: Start): (name: string) => object {
  const connection = new Connection(start);
  return (name) => connection.remote(EXPORTS, [name], connection);
}

/** The function that it returns gives an export by its name. */
export function inWebWorker(create: () => WebWorker): (name: string) => object {
  return exportsBehind((onReply, onFailure) => {
    const worker = create();
    worker.onmessage = ({ data }) => onReply(data);
    worker.onerror = ({ message }) => onFailure(new Error(message ?? "The worker could not be loaded"));
    return worker;
  });
}

/** The same under Node, where the thread that `entry` starts is handed the compiled module. */
export function inNodeWorker(entry: string, workerData: { path: string; code: string }): (name: string) => object {
  // A worker inherits `--input-type`, under which Node refuses to start from a file.
  const source = `import(${JSON.stringify(entry)})`;
  return exportsBehind((onReply, onFailure) =>
    new (process.getBuiltinModule("node:worker_threads").Worker)(source, { eval: true, workerData })
      .on("message", onReply)
      .on("error", onFailure)
      .on("exit", () => onFailure(new Error("The worker has ended"))),
  );
}
