import { Bzip2Decoder, DamagedStream } from "../../../../native/bzip2/decoder.ts";
import { Bzip2Encoder } from "../../../../native/bzip2/encoder.ts";
import { blessInto } from "../../../../ops/objects.ts";
import { stashNamed } from "../../../../symbols/stash.ts";
import { defineNatives, type Native } from "../../../../symbols/subs.ts";
import { isTrue, toCharacters, toInteger } from "../../../../values/convert.ts";
import { DualValue } from "../../../../values/dual.ts";
import { fail } from "../../../../values/errors.ts";
import { Referent } from "../../../../values/referent.ts";
import { READ_ONLY, type Scalar, ScalarReference, temporaryCell } from "../../../../values/scalar.ts";
import { isWide } from "../../../../values/text.ts";
import { type Context, LIST, type Result, type Value } from "../../../../values/value.ts";

const [COMPRESSOR, EXPANDER] = ["Compress::Raw::Bzip2", "Compress::Raw::Bunzip2"];

// biome-ignore format: a table
const BZ = {
  RUN: 0, FLUSH: 1, FINISH: 2, OK: 0, RUN_OK: 1, FLUSH_OK: 2, FINISH_OK: 3, STREAM_END: 4, SEQUENCE_ERROR: -1,
  PARAM_ERROR: -2, MEM_ERROR: -3, DATA_ERROR: -4, DATA_ERROR_MAGIC: -5, IO_ERROR: -6, UNEXPECTED_EOF: -7, OUTBUFF_FULL: -8,
  CONFIG_ERROR: -9,
};

const STATUS_TEXTS = new Map([
  [BZ.RUN_OK, "Run OK"],
  [BZ.STREAM_END, "End of Stream"],
  [BZ.SEQUENCE_ERROR, "Sequence Error"],
  [BZ.PARAM_ERROR, "Param Error"],
  [BZ.DATA_ERROR, "Data Error"],
  [BZ.DATA_ERROR_MAGIC, "Magic Error"],
]);

/** With `limits`, so much is given at a time. */
const PORTION = 16384;

interface State {
  coder: Bzip2Encoder | Bzip2Decoder;
  appends: boolean;
  consumes?: boolean;
  limits?: boolean;
  status: number;
  taken: number;
  given: number;
  lastGiven: number;
  /** Output that `limits` has held back. */
  waiting: string;
  /** A byte is left in the input meanwhile, since callers go on only as long as there is some. */
  hasLeftByte?: boolean;
}

const states = new WeakMap<Referent, State>();

function statusValue(status: number): Value {
  return new DualValue(status, STATUS_TEXTS.get(status) ?? "");
}

function stateOf(object: Value): State {
  return (object instanceof Referent && states.get(object)) || fail(`s is not of type ${COMPRESSOR}`);
}

function start(
  home: Value,
  context: Context,
  settings?: Pick<State, "coder" | "appends" | "consumes" | "limits">,
): Result {
  const object = settings && blessInto(temporaryCell(0).reference(), stashNamed(toCharacters(home)));
  if (object) states.set(object, { ...settings, status: BZ.OK, taken: 0, given: 0, lastGiven: 0, waiting: "" });
  return context === LIST ? [object, statusValue(object ? BZ.OK : BZ.PARAM_ERROR)] : object;
}

/** A buffer is a scalar, or a reference to one. */
function bufferIn(cell: Scalar, action: string): Scalar {
  const value = cell.get();
  if (!(value instanceof Referent)) return cell;
  if (!(value instanceof ScalarReference)) fail(`${action}: buffer parameter is not a SCALAR reference`);
  if (value.target.get() instanceof Referent) fail(`${action}: buffer parameter is a reference to a reference`);
  return value.target;
}

function bytesIn(buffer: Scalar, role: string): string {
  const bytes = toCharacters(buffer.get() ?? "");
  return isWide(bytes) ? fail(`Wide character in ${role} parameter`) : bytes;
}

function deliver(state: State, bytes: string, output: Scalar, method: string): void {
  if (output.magic === READ_ONLY) fail(`${method.replace(/.*::bz/, "")}: buffer parameter is read-only`);
  state.given += state.lastGiven = bytes.length;
  output.set(state.appends ? bytesIn(output, `${method} output`) + bytes : bytes);
}

/** `step` takes the input, if the method has any, and gives the output. */
function compressing(action: string, status: number, step: (encoder: Bzip2Encoder, bytes: string) => string): Native {
  const [method, hasInput] = [`${COMPRESSOR}::bz${action}`, action === "deflate"];
  return ([object], _context, args) => {
    const state = stateOf(object);
    const bytes = hasInput ? bytesIn(bufferIn(args.cell(1), action), `${method} input`) : "";
    const output = bufferIn(args.cell(hasInput ? 2 : 1), action === "flush" ? "close" : action);
    if (state.status === BZ.STREAM_END) return statusValue(BZ.SEQUENCE_ERROR);
    state.taken += bytes.length;
    deliver(state, step(state.coder as Bzip2Encoder, bytes), output, method);
    return statusValue((state.status = status));
  };
}

/** Gives the input that is left over. */
function expand(state: State, bytes: string): string {
  const decoder = state.coder as Bzip2Decoder;
  if (decoder.ended) return bytes;
  try {
    state.waiting += decoder.feed(bytes);
    state.taken += bytes.length - decoder.rest.length;
    return decoder.rest;
  } catch (error) {
    if (!(error instanceof DamagedStream)) throw error;
    state.status = error.isForeign ? BZ.DATA_ERROR_MAGIC : BZ.DATA_ERROR;
    return bytes;
  }
}

const bzinflate: Native = ([object], _context, args) => {
  const [state, method] = [stateOf(object), `${EXPANDER}::bzinflate`];
  const [input, output] = [1, 2].map((index) => bufferIn(args.cell(index), "bzinflate"));
  if (state.consumes && input.magic === READ_ONLY)
    fail(`${method} input parameter cannot be read-only when ConsumeInput is specified`);
  if (state.status !== BZ.OK) return statusValue(state.status === BZ.STREAM_END ? BZ.SEQUENCE_ERROR : state.status);
  const bytes = bytesIn(input, `${method} input`);
  const rest = expand(state, bytes.slice(state.hasLeftByte ? 1 : 0));
  const size = state.limits ? PORTION : state.waiting.length;
  deliver(state, state.waiting.slice(0, size), output, method);
  state.waiting = state.waiting.slice(size);
  state.hasLeftByte = state.waiting !== "" && bytes !== "";
  if (state.consumes) input.set(state.hasLeftByte ? bytes.slice(-1 - rest.length) : rest);
  if (state.status === BZ.OK && (state.coder as Bzip2Decoder).ended && state.waiting === "")
    state.status = BZ.STREAM_END;
  return statusValue(state.status);
};

export default function load(): void {
  const taken: Native = ([object]) => stateOf(object).taken;
  const given: Native = ([object]) => stateOf(object).given;
  const shared: Record<string, Native> = { total_in_lo32: taken, total_out_lo32: given, DESTROY: () => [] };
  defineNatives(COMPRESSOR, {
    ...shared,
    uncompressedBytes: taken,
    compressedBytes: given,
    bzlibversion: () => "1.0.8, 13-Jul-2019",
    constant([name]) {
      const value = BZ[toCharacters(name).slice("BZ_".length) as keyof typeof BZ];
      return typeof value === "number" ? [undefined, value] : `${toCharacters(name)} is not a valid Bzip2 macro`;
    },
    new([home, appends = 1, size = 1, effort = 0, ...rest], context) {
      if (rest.length > 1)
        fail(`Usage: ${COMPRESSOR}::new(className, appendOut=1, blockSize100k=1, workfactor=0, verbosity=0)`);
      const [digit, factor] = [toInteger(size), toInteger(effort)];
      const isValid = digit >= 1 && digit <= 9 && factor >= 0 && factor <= 250;
      return start(home, context, isValid ? { coder: new Bzip2Encoder(digit), appends: isTrue(appends) } : undefined);
    },
    bzdeflate: compressing("deflate", BZ.RUN_OK, (encoder, bytes) => encoder.feed(bytes)),
    bzflush: compressing("flush", BZ.RUN_OK, (encoder) => encoder.flush(false)),
    bzclose: compressing("close", BZ.STREAM_END, (encoder) => encoder.flush(true)),
  });
  defineNatives(EXPANDER, {
    ...shared,
    compressedBytes: taken,
    uncompressedBytes: given,
    inflateCount: ([object]) => stateOf(object).lastGiven,
    status: ([object]) => stateOf(object).status,
    new([home, appends = 1, consumes = 1, , , limits], context) {
      const flags = { appends: isTrue(appends), consumes: isTrue(consumes) || isTrue(limits), limits: isTrue(limits) };
      return start(home, context, { coder: new Bzip2Decoder(), ...flags });
    },
    bzinflate,
  });
}
