/** Replaces the worker's timers with ones that are counted. The function that it returns says whether any is set. */
export function watchTimers(): () => boolean {
  const pending = new Set<number>();
  const { setTimeout, setInterval, clearTimeout } = globalThis;
  const counted =
    (set: typeof setTimeout, repeats: boolean) =>
    (callback: (...args: unknown[]) => void, delay?: number, ...args: unknown[]): number => {
      const timer = set(() => {
        if (!repeats) pending.delete(timer);
        callback(...args);
      }, delay);
      pending.add(timer);
      return timer;
    };
  const clear = (timer: number): void => {
    pending.delete(Number(timer));
    clearTimeout(timer);
  };
  Object.assign(globalThis, {
    setTimeout: counted(setTimeout, false),
    setInterval: counted(setInterval, true),
    clearTimeout: clear,
    clearInterval: clear,
  });
  return () => pending.size > 0;
}
