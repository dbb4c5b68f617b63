import { definePragma } from "../native/pragma.ts";
import { setHints } from "../program/compiling.ts";
import { raise } from "../values/errors.ts";

const HINT_FILETEST_ACCESS = 0x400000;

export default function load(): void {
  definePragma("filetest", "1.03", ([word], on) => {
    if (word !== "access") raise("filetest: the only implemented subpragma is 'access'.\n");
    setHints(HINT_FILETEST_ACCESS, on);
  });
}
