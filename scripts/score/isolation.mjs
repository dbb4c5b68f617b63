// Runs code that is not ours: with no input, a home and an environment of its own, and no network where Linux allows that.
import { spawn, spawnSync } from "node:child_process";
import { chmodSync, closeSync, mkdirSync, mkdtempSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";

const isRoot = process.getuid() === 0;
const NOBODY = 65534;

/** Root passes every test of permissions, so the tests never run as root. */
const CONFINED = isRoot
  ? ["unshare", "--net", `--setuid=${NOBODY}`, `--setgid=${NOBODY}`]
  : ["unshare", "--net", "--map-current-user"];

export const cutsOffNetwork = spawnSync(CONFINED[0], [...CONFINED.slice(1), "true"]).status === 0;

/** The process groups of the commands that have not ended. */
const running = new Set();

function end(group) {
  try {
    process.kill(-group, "SIGKILL");
  } catch (error) {
    if (error.code !== "ESRCH") throw error;
  }
}

export function endAll() {
  for (const group of running) end(group);
}

/** Gives the command's output and status, and ends what it leaves running. Its files are made under `scratch`. */
export async function runIsolated(command, { cwd, env, seconds, scratch }) {
  const folder = mkdtempSync(join(scratch, "run-"));
  const [home, ...logs] = ["home", "stdout", "stderr"].map((name) => join(folder, name));
  mkdirSync(home);
  chmodSync(folder, 0o755);
  chmodSync(home, 0o777);
  // Files and not pipes, which a stray child could hold open.
  const outputs = logs.map((log) => openSync(log, "w"));
  const [program, ...args] = cutsOffNetwork ? [...CONFINED, ...command] : command;
  const child = spawn(program, args, {
    cwd,
    env: { PATH: process.env.PATH, HOME: home, TMPDIR: home, TZ: "UTC", LANG: "C", ...env },
    stdio: ["ignore", ...outputs],
    detached: true,
    ...(isRoot && !cutsOffNetwork && { uid: NOBODY, gid: NOBODY }),
  });
  outputs.forEach(closeSync);
  const ended = new Promise((resolve, reject) => child.on("exit", resolve).on("error", reject));
  if (child.pid === undefined) await ended;
  running.add(child.pid);
  let timedOut = false;
  const timer = setTimeout(() => {
    timedOut = true;
    end(child.pid);
  }, seconds * 1000);
  const status = await ended;
  clearTimeout(timer);
  end(child.pid);
  running.delete(child.pid);
  const [stdout, stderr] = logs.map((log) => readFileSync(log, "latin1"));
  return { status, timedOut, stdout, stderr };
}
