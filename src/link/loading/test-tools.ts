// Our Test::Builder starts quickly and bundles small, but other people's test tools count on the insides of perl's, which
// is built on Test2. So the first such tool that is loaded brings in the installed Test::Builder.

import * as runtime from "../../../runtime/index.ts";
import { STANDARD_FOLDER, standardModules } from "../../../runtime/program/standard-modules.ts";
import { linkedFiles } from "../../../runtime/program/units.ts";
import { scalarMethod } from "../../../runtime/symbols/methods.ts";
import { type Found, search } from "./search.ts";

const BUILDER = "Test/Builder.pm";
const REPLACED = [BUILDER, "Test/Builder/Module.pm", "Test/More.pm", "Test/Simple.pm"];
const TOOL = /^Test2?\//;
/** A build keeps ours for all tools but these, which cannot work with it. */
const DEMANDING_TOOL = /^(?:Test2\/API|Test\/Tester|Test\/Builder\/Tester)\.pm$/;

function hasInstalledBuilder(): boolean {
  const ours = standardModules.get(BUILDER);
  if (!ours) return false;
  standardModules.delete(BUILDER);
  const installed = search(BUILDER);
  standardModules.set(BUILDER, ours);
  return installed !== undefined;
}

/** Called before a file is loaded. True if that file has been loaded meanwhile. */
export function makeWayForTestTool(name: string, { path }: Found, isBuilding: boolean): boolean {
  if (!(isBuilding ? DEMANDING_TOOL : TOOL).test(name) || path.startsWith(STANDARD_FOLDER)) return false;
  if (linkedFiles.has(BUILDER) || !hasInstalledBuilder()) return false;
  const loaded = runtime.glob("main::INC").hash;
  const isRunning = loaded.get(BUILDER) === `${STANDARD_FOLDER}/${BUILDER}`;
  if (isRunning && (isBuilding || runtime.isTrue(scalarMethod("parent", scalarMethod("new", "Test::Builder"))))) {
    if (!DEMANDING_TOOL.test(name)) return false;
    const when = isBuilding ? "in a build, load it before Test::More" : "load it outside of any subtest";
    runtime.fail(`${name} needs the installed Test::Builder: ${when}`);
  }
  for (const file of REPLACED) standardModules.delete(file);
  if (isRunning) runtime.requireFile("Test/Builder/Handover.pm");
  return loaded.has(name);
}
