import { BELL, type Line, type Message, newCells, type Operations, serve } from "./service.ts";

export function threads(): typeof import("node:worker_threads") {
  return process.getBuiltinModule("node:worker_threads");
}

let sharedCells: Int32Array | undefined;
let line: Line | undefined;

/** The line to the main thread, in a thread that `launch` started. */
export function launcherLine(): Line | undefined {
  return threads().workerData?.pl2js;
}

export function cells(): Int32Array {
  return (sharedCells ??= launcherLine()?.cells ?? newCells());
}

/** Perl that runs inside someone else's program gets a helper thread, which can start children and keep time. */
function startHelper(): Line {
  const { MessageChannel, Worker } = threads();
  const { port1, port2 } = new MessageChannel();
  const source = `(${serve})(process.getBuiltinModule("node:worker_threads").workerData)`;
  const workerData: Line = { port: port2, cells: cells() };
  new Worker(source, { eval: true, workerData, transferList: [port2], execArgv: [] }).unref();
  return { port: port1, cells: cells() };
}

/** Children that have ended and have not been waited for. */
export const endings: Extract<Message, { kind: "ended" }>[] = [];

/** Takes in what has arrived, up to the first reply. */
export function receive(): Extract<Message, { kind: "reply" }> | undefined {
  for (;;) {
    const message: Message | undefined = line && threads().receiveMessageOnPort(line.port)?.message;
    if (message?.kind !== "ended") return message;
    endings.push(message);
  }
}

/** Blocks until `check` has an answer, asking again after each event, or until the time is up. */
export function awaitEvent<T>(check: () => T | undefined, milliseconds = Infinity): T | undefined {
  const deadline = performance.now() + milliseconds;
  for (;;) {
    const rung = Atomics.load(cells(), BELL);
    const answer = check();
    const remaining = deadline - performance.now();
    if (answer !== undefined || remaining <= 0) return answer;
    Atomics.wait(cells(), BELL, rung, remaining);
  }
}

/** Has the serving thread do something, and throws what it throws. */
export function request<Name extends keyof Operations>(
  name: Name,
  ...operands: Parameters<Operations[Name]>
): Awaited<ReturnType<Operations[Name]>> {
  line ??= launcherLine() ?? startHelper();
  line.port.postMessage([name, ...operands]);
  const reply = awaitEvent(receive);
  if (reply?.code) throw reply;
  return reply?.value as Awaited<ReturnType<Operations[Name]>>;
}
