import type { VitePlugin } from "unplugin";
import type { PluginOptions } from "./loader.ts";
import { plugin } from "./plugin.ts";

export default function pl2js(options?: PluginOptions): VitePlugin {
  return plugin.vite(options);
}
