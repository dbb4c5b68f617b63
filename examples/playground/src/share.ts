// A link holds the whole program, compressed, in its fragment, which no server sees.

const PREFIX = "#code=";

function piped(data: BlobPart, transform: CompressionStream | DecompressionStream): Response {
  return new Response(new Blob([data]).stream().pipeThrough(transform));
}

export async function fragmentFor(source: string): Promise<string> {
  const bytes = new Uint8Array(await piped(source, new CompressionStream("deflate-raw")).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Undefined if the fragment holds no program. Rejects if it is damaged. */
export async function sourceIn(fragment: string): Promise<string | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
  const binary = atob(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = Uint8Array.from(binary, (byte) => byte.charCodeAt(0));
  return piped(bytes, new DecompressionStream("deflate-raw")).text();
}
