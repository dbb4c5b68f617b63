import { chmodSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { pl2js } from "./harness/processes.ts";
import { project } from "./harness/projects.ts";

// The only `logger` on the path prints its arguments, so nothing reaches the system's log.
const cwd = project({
  "bin/logger": '#!/bin/sh\nprintf "%s|" "$@"; echo\n',
  "log.pl": `package Sys::Syslog; require XSLoader; XSLoader::load();
    openlog_xs("app", LOG_PERROR(), LOG_LOCAL3());
    syslog_xs(LOG_ERR(), "-n; \\$HOME\\n");
    setlogmask_xs(LOG_UPTO(LOG_INFO()));
    syslog_xs(LOG_DEBUG(), "hidden");
    syslog_xs(LOG_MAIL() | LOG_INFO(), "sent");`,
});
chmodSync(join(cwd, "bin/logger"), 0o755);

test("Sys::Syslog hands each message that passes the mask to logger", async () => {
  expect(await pl2js(["log.pl"], { cwd, env: { PATH: join(cwd, "bin") } })).toEqual({
    stdout: "-t|app|-p|local3.err|--|-n; $HOME|\n-t|app|-p|mail.info|--|sent|\n",
    stderr: "app: -n; $HOME\napp: sent\n",
    status: 0,
  });
});

test("and says so if there is none", async () => {
  expect((await pl2js(["log.pl"], { cwd, env: { PATH: cwd } })).stderr).toMatch("Sys::Syslog needs the logger program");
});
