import { O_RDONLY, S_IFREG, SEEK_SET } from "../../host/constants.ts";
import { InodeChannel, newInode } from "../../host/memory-inode.ts";
import type { Glob } from "../../symbols/glob.ts";
import { Stream } from "../streams/stream.ts";
import { newDescriptor } from "./descriptors.ts";
import { ensureHandle } from "./handle.ts";

/** Those that `openData` has made. */
export const dataStreams: WeakSet<Stream> = /* @__PURE__ */ new WeakSet();

/** Opens DATA on the bytes of a source file, at the offset that follows `__DATA__` or `__END__`. */
export function openData(symbol: Glob, text: string, offset: number, utf8: boolean, path: string): void {
  const channel = new InodeChannel(newInode(S_IFREG | 0o644, 0, 0, text), path, O_RDONLY);
  channel.seek(offset, SEEK_SET);
  const handle = ensureHandle(symbol);
  if (handle.stream) handle.close(false);
  const stream = Object.assign(new Stream(newDescriptor(channel)), { utf8 });
  dataStreams.add(stream);
  handle.attach(stream, true, false);
}
