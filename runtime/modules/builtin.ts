import { setVersion } from "../native/pragma.ts";
import { builtinPackage } from "../predefined/builtin.ts";

export default function load(): void {
  builtinPackage();
  setVersion("builtin", "0.006");
}
