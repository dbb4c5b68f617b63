import { defineNatives } from "../../symbols/subs.ts";
import { hooks } from "../../values/hooks.ts";

/** What Config can tell only while the program runs. */
export default function load(): void {
  defineNatives("Config::Host", { can_fork: () => hooks.canFork?.() ?? false });
}
