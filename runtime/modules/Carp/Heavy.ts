import { setVersion } from "../../native/pragma.ts";
import { requireNative } from "../../program/require.ts";
import loadCarp from "../Carp.ts";

export const replaceable = true;

/** All that it once held is in Carp, but old modules still load it. */
export default function load(): void {
  requireNative("Carp.pm", loadCarp);
  setVersion("Carp::Heavy", "1.52");
}
