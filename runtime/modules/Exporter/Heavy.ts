import { setVersion } from "../../native/pragma.ts";
import { requireNative } from "../../program/require.ts";
import { setCode } from "../../symbols/glob-assignment.ts";
import { glob } from "../../symbols/stash.ts";
import loadExporter from "../Exporter.ts";

export const replaceable = true;

export default function load(): void {
  requireNative("Exporter.pm", loadExporter);
  setVersion("Exporter::Heavy", "5.77");
  for (const name of ["export", "export_to_level", "export_tags", "export_ok_tags", "require_version"])
    setCode(glob(`Exporter::Heavy::heavy_${name}`), glob(`Exporter::${name}`).slots.code);
}
