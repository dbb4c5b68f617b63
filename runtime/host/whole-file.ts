import { O_RDONLY } from "./constants.ts";
import type { FileSystem } from "./types.ts";

export function readWholeFile(files: FileSystem, path: string): string | undefined {
  const channel = files.open(path, O_RDONLY, 0);
  let bytes = "";
  let chunk = channel?.read(1 << 16);
  for (; chunk; chunk = channel?.read(1 << 16)) bytes += chunk;
  channel?.close?.();
  return chunk === undefined ? undefined : bytes;
}
