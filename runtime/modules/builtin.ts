import { builtinPackage } from "../predefined/builtin.ts";
import { setVersion } from "./support/pragma.ts";

export default function load(): void {
  builtinPackage();
  setVersion("builtin", "0.006");
}
