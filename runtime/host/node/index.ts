export { enterPosixHost, hasLibc } from "../posix/index.ts";
export { isWindows } from "./bridge.ts";
export { bytesOfText, newBytes, textOfBytes } from "./bytes.ts";
export { reportLostOutput, standardChannels } from "./channel.ts";
export { openConnection } from "./connections.ts";
export { eventLoop } from "./event-loop.ts";
export { files } from "./files.ts";
export { launch } from "./launch.ts";
export { machine, programArguments } from "./machine.ts";
export { processes } from "./processes.ts";
export { signals } from "./signals.ts";

export { tuneEngine } from "./tuning.ts";
