// A link holds the whole program, compressed, in its fragment, which no server sees: `#code=` and the source, then
// perhaps `&input=` and the rest as JSON.

import { checked, fromBase64, hasInput, NO_INPUT, type Program, toBase64 } from "./program.ts";

function piped(data: BlobPart, transform: CompressionStream | DecompressionStream): Response {
  return new Response(new Blob([data]).stream().pipeThrough(transform));
}

async function packed(text: string): Promise<string> {
  const bytes = new Uint8Array(await piped(text, new CompressionStream("deflate-raw")).arrayBuffer());
  return toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function unpacked(text: string): Promise<string> {
  const bytes = fromBase64(text.replaceAll("-", "+").replaceAll("_", "/"));
  return piped(bytes, new DecompressionStream("deflate-raw")).text();
}

export async function fragmentFor({ source, ...input }: Program): Promise<string> {
  return `#code=${await packed(source)}${hasInput(input) ? `&input=${await packed(JSON.stringify(input))}` : ""}`;
}

/** Undefined if the fragment holds no program. Rejects if it is damaged. */
export async function programIn(fragment: string): Promise<Program | undefined> {
  const fields = new URLSearchParams(fragment.slice(1));
  const [code, input] = [fields.get("code"), fields.get("input")];
  if (code === null) return undefined;
  return checked({ ...(input === null ? NO_INPUT : JSON.parse(await unpacked(input))), source: await unpacked(code) });
}
