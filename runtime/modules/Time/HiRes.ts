import { EINVAL, failing } from "../../host/errno.ts";
import { files, machine } from "../../host/platform.ts";
import { countChanged } from "../../io/files/files.ts";
import { statFields, statusOf } from "../../io/files/stat.ts";
import { pause, setAlarm } from "../../io/processes/signals.ts";
import { alarmRemaining } from "../../io/processes/timer.ts";
import { declareExports, subNames } from "../../native/exporting.ts";
import { defineForeignConstants, refuseOtherMacros } from "../../native/foreign-constants.ts";
import { arrayOf } from "../../symbols/dereference.ts";
import { glob } from "../../symbols/stash.ts";
import { defineConstants, defineNatives, type Native } from "../../symbols/subs.ts";
import { toFloat, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { formatNumber } from "../../values/numerals.ts";
import { LIST, type Value } from "../../values/value.ts";

const FEATURES = `usleep ualarm gettimeofday getitimer setitimer nanosleep clock_gettime clock_getres clock
  clock_nanosleep hires_stat futimens utimensat hires_utime`.split(/\s+/);

// biome-ignore format: a table
const CONSTANTS = {
  CLOCK_REALTIME: 0, CLOCK_MONOTONIC: 1, CLOCK_PROCESS_CPUTIME_ID: 2, CLOCK_THREAD_CPUTIME_ID: 3, CLOCK_MONOTONIC_RAW: 4,
  CLOCK_REALTIME_COARSE: 5, CLOCK_MONOTONIC_COARSE: 6, CLOCK_BOOTTIME: 7, CLOCKS_PER_SEC: 1e6, TIMER_ABSTIME: 1,
  ITIMER_REAL: 0, ITIMER_VIRTUAL: 1, ITIMER_PROF: 2,
};

function microseconds(): number {
  return Math.floor(machine.now() * 1e6);
}

function timeOfDay(): number[] {
  const now = microseconds();
  return [Math.floor(now / 1e6), now % 1e6];
}

function processorTime(): number {
  const [user, system] = machine.times();
  return user + system;
}

function readClock(clock: Value = 0): number {
  const id = toInteger(clock);
  if (id < 0 || id > CONSTANTS.CLOCK_BOOTTIME) return failing(EINVAL, -1);
  if (id === CONSTANTS.CLOCK_REALTIME || id === CONSTANTS.CLOCK_REALTIME_COARSE) return machine.now();
  const countsWork = id === CONSTANTS.CLOCK_PROCESS_CPUTIME_ID || id === CONSTANTS.CLOCK_THREAD_CPUTIME_ID;
  return countsWork ? processorTime() : performance.now() / 1000;
}

function durations(name: string, values: Value[]): number[] {
  const amounts = values.map((value) => toFloat(value));
  if (amounts.some((amount) => amount < 0)) {
    fail(`Time::HiRes::${name}(${amounts.map(formatNumber).join(", ")}): negative time not invented yet`);
  }
  return amounts;
}

/** Sleeps for an amount of a unit, of which a second has `perSecond`, and gives the amount slept. */
function sleeper(name: string, perSecond: number): Native {
  return (values) => {
    const start = performance.now();
    pause((durations(name, values)[0] ?? Infinity) / perSecond);
    const slept = ((performance.now() - start) / 1000) * perSecond;
    return perSecond === 1 ? slept : Math.floor(slept);
  };
}

function alarmSetter(name: string, perSecond: number): Native {
  return ([first, interval = 0]) => {
    const [due, repeat] = durations(name, [first, interval]);
    const remaining = setAlarm(due / perSecond, repeat / perSecond) * perSecond;
    return perSecond === 1 ? remaining : Math.floor(remaining);
  };
}

function timerState(which: Value): number[] {
  if (toInteger(which) !== CONSTANTS.ITIMER_REAL) fail("Time::HiRes: only ITIMER_REAL is implemented");
  return alarmRemaining();
}

function statusReader(name: string): Native {
  return (values, context) => {
    const status = statusOf(values.length > 0 ? values[0] : glob("_").scalar.get(), name);
    if (context !== LIST) return status !== undefined;
    return status ? statFields(status, (milliseconds) => milliseconds / 1000) : [];
  };
}

const FUNCTIONS: Record<string, Native> = {
  "time()": () => microseconds() / 1e6,
  "gettimeofday()": (_values, context) => (context === LIST ? timeOfDay() : microseconds() / 1e6),
  tv_interval([start, end]) {
    const [from, to] = [start, end].map((pair) => (pair === undefined ? timeOfDay() : arrayOf(pair).values()));
    return toFloat(to[0]) - toFloat(from[0]) + (toFloat(to[1]) - toFloat(from[1])) / 1e6;
  },
  "sleep(;@)": sleeper("sleep", 1),
  "usleep($)": sleeper("usleep", 1e6),
  "nanosleep($)": sleeper("nanosleep", 1e9),
  "alarm($;$)": alarmSetter("alarm", 1),
  "ualarm($;$)": alarmSetter("ualarm", 1e6),
  "getitimer($)": ([which], context) => timerState(which).slice(0, context === LIST ? 2 : 1),
  "setitimer($$;$)"([which, first, interval = 0], context) {
    const previous = timerState(which);
    const [due, repeat] = durations("setitimer", [first, interval]);
    setAlarm(due, repeat);
    return previous.slice(0, context === LIST ? 2 : 1);
  },
  "clock()": processorTime,
  "clock_gettime(;$)": ([clock]) => readClock(clock),
  "clock_getres(;$)": () => 1e-6,
  "clock_nanosleep($$;$)"([clock, amount, flags = 0], context, args) {
    const elapsed = toInteger(flags) & CONSTANTS.TIMER_ABSTIME ? readClock(clock) * 1e9 : 0;
    return sleeper("clock_nanosleep", 1e9)([Math.max(toFloat(amount) - elapsed, 0)], context, args);
  },
  "stat(;$)": statusReader("stat"),
  "lstat(;$)": statusReader("lstat"),
  "utime($$@)"([accessed, modified, ...operands]) {
    const [first, second] = durations("utime", [accessed ?? machine.now(), modified ?? machine.now()]);
    return countChanged(operands, "utime", (target) => files.setTimes(target, first, second));
  },
};

const FOREIGN = `CLOCK_HIGHRES CLOCK_MONOTONIC_FAST CLOCK_MONOTONIC_PRECISE CLOCK_PROF CLOCK_REALTIME_FAST
  CLOCK_REALTIME_PRECISE CLOCK_REALTIME_RAW CLOCK_SECOND CLOCK_SOFTTIME CLOCK_TIMEOFDAY CLOCK_UPTIME CLOCK_UPTIME_COARSE
  CLOCK_UPTIME_FAST CLOCK_UPTIME_PRECISE CLOCK_UPTIME_RAW CLOCK_VIRTUAL ITIMER_REALPROF`;

export default function load(): void {
  const constants = { ...CONSTANTS, ...Object.fromEntries(FEATURES.map((name) => [`d_${name}`, 1])) };
  defineConstants("Time::HiRes", constants);
  defineNatives("Time::HiRes", FUNCTIONS);
  const onRequest = [
    ...subNames(FUNCTIONS),
    ...Object.keys(constants),
    ...defineForeignConstants("Time::HiRes", FOREIGN, ".\n"),
  ];
  refuseOtherMacros("Time::HiRes", ".\n");
  declareExports("Time::HiRes", { version: "1.977", onRequest });
}
