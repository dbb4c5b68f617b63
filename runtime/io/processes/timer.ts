import { machine } from "../../host/platform.ts";

/** When the alarm is due, in seconds since the epoch, and how often after that. */
export const timer = { due: 0, interval: 0 };

/** Seconds until the alarm, or 0 if none is set. */
export function alarmRemaining(): [remaining: number, interval: number] {
  const late = machine.now() - timer.due;
  return [late < 0 ? -late : timer.interval && timer.interval - (late % timer.interval), timer.interval];
}
