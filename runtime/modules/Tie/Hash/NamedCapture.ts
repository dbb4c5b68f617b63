import { setVersion } from "../../../native/pragma.ts";
import { defineNamedCaptureTies } from "../../../regex/named-capture-ties.ts";
import { findGlob } from "../../../symbols/stash.ts";

export default function load(): void {
  if (!findGlob("Tie::Hash::NamedCapture::FETCH")?.slots.code) defineNamedCaptureTies();
  setVersion("Tie::Hash::NamedCapture", "0.13");
}
