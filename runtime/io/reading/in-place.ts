import { O_CREAT, O_EXCL, O_WRONLY, S_IFMT, S_IFREG } from "../../host/constants.ts";
import { ENOTTY, errno } from "../../host/errno.ts";
import { errorText } from "../../host/error-table.ts";
import { pathFrom } from "../../host/paths.ts";
import { files, isWindows } from "../../host/platform.ts";
import type { Glob } from "../../symbols/glob.ts";
import { glob } from "../../symbols/stash.ts";
import { fail, program } from "../../values/errors.ts";
import { release, retain } from "../../values/lifetime.ts";
import { warnIf } from "../../values/warnings.ts";
import { ensureHandle, type Handle, handleIn } from "../handles/handle.ts";
import { streamFor } from "../handles/open.ts";
import { selectSymbol } from "../handles/selection.ts";
import { childStatus } from "../handles/standard.ts";
import { applyLayers, defaultLayers } from "../streams/layers.ts";

// `-i`. Output goes to a work file, which takes the original's place only when it is complete.

/** The handle that was selected before the first edit. */
let selectedBefore: Glob | undefined;

function reason(): string {
  return errorText(errno.number);
}

/** `$^I` is a suffix, or a pattern in which `*` stands for the name. */
function backupPath(path: string, pattern: string): string {
  return pattern.includes("*") ? pattern.split("*").join(path) : path + pattern;
}

/** What went wrong, if anything did. */
function replaceOriginal(work: string, path: string, backup: string): string | undefined {
  if (backup !== path && !files.link(path, backup) && !files.rename(path, backup)) {
    return `Can't rename ${path} to ${backup}: ${reason()}, skipping file`;
  }
  return files.rename(work, path)
    ? undefined
    : `Cannot complete in-place edit of ${path}: failed to rename work file '${work}' to '${path}': ${reason()}`;
}

/** Selects ARGVOUT, opened on the replacement for the file that `source` has just opened. */
export function beginEdit(source: Handle, name: string, pattern: string): boolean {
  const original = source.stream;
  const status = original?.channel.status?.();
  if (!status || (status.mode & S_IFMT) !== S_IFREG) {
    warnIf("inplace", `Can't do inplace edit: ${name} is not a regular file`, true);
    return false;
  }
  // The program may change directory before the edit ends.
  const absolute = (path: string): string => pathFrom(files.currentDirectory(), path);
  const [path, backup] = [absolute(name), absolute(backupPath(name, pattern))];
  const work = path.replace(/[^/]*$/, `pl2js-${Math.random().toString(36).slice(2, 10)}`);
  const channel = files.open(work, O_WRONLY | O_CREAT | O_EXCL, 0o600);
  if (!channel) {
    warnIf("inplace", `Cannot make temp name: ${reason()}`, true);
    return false;
  }
  files.setOwner(channel, status.uid, status.gid);
  files.setMode(channel, status.mode);

  const symbol = glob("ARGVOUT");
  const handle = ensureHandle(symbol);
  const stream = streamFor(channel);
  applyLayers(stream, defaultLayers(">"));
  handle.close(false);
  handle.attach(stream, false, true);
  errno.number = ENOTTY;
  handle.onClose((written, explicit) => {
    const abandoned = !explicit && (program.phase === "RUN" || childStatus.value !== 0);
    const trouble = written ? undefined : `Failed to close in-place work file ${work}: ${reason()}`;
    // Windows replaces no file that is open.
    if (isWindows && source.stream === original) source.close(false);
    const fault = abandoned ? undefined : (trouble ?? replaceOriginal(work, path, backup));
    if (abandoned || fault) files.unlink(work);
    if (fault && explicit) fail(fault);
    if (fault) warnIf("inplace", fault, true);
    return fault === undefined;
  });
  const previous = selectSymbol(symbol);
  selectedBefore ??= retain(previous);
  return true;
}

export function finishEdit(): void {
  const handle = selectedBefore && handleIn(glob("ARGVOUT"));
  if (handle?.finish) handle.close(true);
}

export function endEdits(): void {
  if (selectedBefore) selectSymbol(selectedBefore);
  release(selectedBefore);
  selectedBefore = undefined;
}
