// Finds a Chromium for the browser tests. Run as a script, it installs one if there is none.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

function onPath(name) {
  return (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name));
}

/** The one that `CHROMIUM` names, one on the path, or Playwright's own. */
export function findChromium() {
  return process.env.CHROMIUM ?? [...NAMES.flatMap(onPath), chromium.executablePath()].find(existsSync);
}

if (process.argv[1] === fileURLToPath(import.meta.url) && !findChromium()) {
  const hasApt = process.getuid?.() === 0 && onPath("apt-get").some(existsSync);
  const command = hasApt
    ? "apt-get update -qq && apt-get install -y -qq --no-install-recommends chromium"
    : "npx playwright-core install chromium";
  console.log(`Installing Chromium for the browser tests: ${command}`);
  execSync(command, { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
}
