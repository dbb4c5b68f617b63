// Libraries that were built apart may share a runtime, which has one `%INC` and one symbol table.

import { type LinkedFile, linkedFiles } from "./units.ts";

const claims = new Map<string, { library: string; digest: string; file: LinkedFile | undefined }>();

/** Refuses a library that has brought another file than an earlier one under the same name. `digests` are by name. */
export function claimFiles(library: string, digests: Record<string, string>): void {
  const clashes = Object.keys(digests).flatMap((name) => {
    const claim = claims.get(name);
    if (!claim || claim.digest === digests[name]) return [];
    if (claim.file) linkedFiles.set(name, claim.file);
    return `${claim.library} and ${library} each have their own ${name}`;
  });
  if (clashes.length > 0)
    throw new Error(`${clashes.join("; ")}. Build one of them with --bundle, which gives it a runtime of its own`);
  for (const [name, digest] of Object.entries(digests))
    if (!claims.has(name)) claims.set(name, { library, digest, file: linkedFiles.get(name) });
}
