import type { RollupPlugin } from "unplugin";
import type { PluginOptions } from "./loader.ts";
import { plugin } from "./plugin.ts";

export default function pl2js(options?: PluginOptions): RollupPlugin {
  return plugin.rollup(options);
}
