import type { Identity, Machine } from "../types.ts";
import { bytesOf, isWindows, peek, processFields, succeeds } from "./bridge.ts";
import { launcherLine, request } from "./client.ts";

const IDS = { user: "uid", effectiveUser: "euid", group: "gid", effectiveGroup: "egid" } as const;
const TICKS_PER_SECOND = 100;

/** Node decodes arguments and the environment as UTF-8. Where that lost bytes, Linux still has them. */
function originalBytes(decoded: string[], file: string): string[] | undefined {
  if (!decoded.some((text) => text.includes("\ufffd"))) return undefined;
  return peek(`/proc/self/${file}`)?.split("\0").slice(0, -1);
}

export function programArguments(): string[] {
  const words = process.argv.slice(2);
  return originalBytes(words, "cmdline")?.slice(-words.length) ?? words.map(bytesOf);
}

export const machine: Machine = {
  name: () => (isWindows ? "MSWin32" : process.platform),
  hasProcesses: true,
  environment(): [string, string][] {
    // Windows ignores the case of names, and spells this one `Path`.
    const spelled = (name: string): string => (isWindows ? name.replace(/^path$/i, "PATH") : name);
    const entries = Object.entries(process.env).map(([name, value]) => `${spelled(name)}=${value}`);
    return (originalBytes(entries, "environ") ?? entries.map(bytesOf)).map((entry) => {
      const end = entry.indexOf("=", 1);
      return [entry.slice(0, end), entry.slice(end + 1)];
    });
  },
  pid: () => process.pid,
  parentPid: () => process.ppid,
  identity: (which) => process[`get${IDS[which]}`]?.() ?? 0,
  setIdentity(which: Identity, id: number): boolean {
    const method = `set${IDS[which]}` as const;
    return succeeds(() => (launcherLine() ? request("setIdentity", method, id) : process[method]?.(id)));
  },
  groups(): number[] {
    // Node adds the effective group to those that the system reports.
    const reported = /^Groups:(.*)/m.exec(peek("/proc/self/status") ?? "");
    return reported ? (reported[1].match(/\d+/g) ?? []).map(Number) : (process.getgroups?.() ?? []);
  },
  now: () => (performance.timeOrigin + performance.now()) / 1000,
  times(): number[] {
    const { user, system } = process.cpuUsage();
    const own = [user, system].map((microseconds) => Math.floor((microseconds * TICKS_PER_SECOND) / 1e6));
    return [...own, ...(processFields("self")?.slice(13, 15) ?? [0, 0])].map((ticks) => ticks / TICKS_PER_SECOND);
  },
  uname(): ReturnType<Machine["uname"]> {
    const os = process.getBuiltinModule("node:os");
    return [os.type(), os.hostname(), os.release(), os.version(), os.machine()];
  },
  zoneFile: (name) =>
    peek(name === undefined ? "/etc/localtime" : name[0] === "/" ? name : `/usr/share/zoneinfo/${name}`),
};
