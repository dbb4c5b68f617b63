/// <reference lib="esnext.disposable" preserve="true" />

type Callable = (...args: never) => unknown;

/** A value of a worker's, as the importing thread has it. */
type Crossed<T> = unknown extends T
  ? T
  : T extends Callable | Disposable
    ? InWorker<T>
    : T extends Uint8Array
      ? T
      : { [Key in keyof T]: Crossed<T[Key]> };

type Call<T> = T extends (...args: infer Parameters) => infer Result
  ? (...args: { [Index in keyof Parameters]: Crossed<Parameters[Index]> }) => Promise<Crossed<Awaited<Result>>>
  : unknown;

/** A sub, package or object of a module that is imported with `?worker`: each call gives a promise. */
export type InWorker<T> = Call<T> &
  (T extends Disposable ? Disposable : unknown) & {
    [Key in keyof T as Key extends string ? (T[Key] extends Callable ? Key : never) : never]: InWorker<T[Key]>;
  };
