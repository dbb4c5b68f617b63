import { utf8Sequence } from "../encodings/utf8.ts";
import { O_NONBLOCK } from "../host/constants.ts";
import { EBADF, EINVAL, failing } from "../host/errno.ts";
import type { Watch } from "../host/posix/types.ts";
import { descriptors } from "../io/handles/descriptors.ts";
import { handleIn } from "../io/handles/handle.ts";
import { handleSymbol } from "../io/handles/operands.ts";
import { hasInput } from "../io/reading/input.ts";
import { readline } from "../io/reading/readline.ts";
import type { Stream } from "../io/streams/stream.ts";
import { requirePosix } from "../io/system/posix.ts";
import { SUCCESS } from "../native/c-library.ts";
import { setVersion } from "../native/pragma.ts";
import { requireFile } from "../program/require.ts";
import { defineConstants, defineNatives, type Native } from "../symbols/subs.ts";
import { isTrue, toCharacters, toInteger } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { pollSignals } from "../values/hooks.ts";
import { LIST, SCALAR, type Value } from "../values/value.ts";

const POLL_EVENTS = {
  ...{ POLLIN: 1, POLLPRI: 2, POLLOUT: 4, POLLERR: 8, POLLHUP: 16, POLLNVAL: 32 },
  ...{ POLLRDNORM: 64, POLLRDBAND: 128, POLLWRNORM: 256, POLLWRBAND: 512 },
};

/** A method on an open handle. On any other it gives `otherwise`. */
function onStream(action: (stream: Stream, operands: Value[]) => Value, otherwise?: Value): Native {
  return ([target, ...operands]) => {
    const stream = handleIn(handleSymbol(target))?.stream;
    return stream ? action(stream, operands) : failing(EINVAL, otherwise);
  };
}

function pushBack(stream: Stream, [character]: Value[]): Value {
  const code = toInteger(character);
  if (code < 0) fail("Negative character number in ungetc");
  if (code > 255 && !stream.utf8) fail("Wide character number in ungetc");
  if (stream.isStale) hasInput(stream);
  stream.input = (stream.utf8 ? utf8Sequence(code) : String.fromCharCode(code)) + stream.input.slice(stream.position);
  stream.position = 0;
  return code;
}

function blocking({ channel, descriptor }: Stream, wanted: Value[]): Value {
  if (descriptor.number < 0) return failing(EBADF, undefined);
  const { flags } = channel;
  if (wanted.length > 0) channel.flags = isTrue(wanted[0]) ? flags & ~O_NONBLOCK : flags | O_NONBLOCK;
  if (channel.flags !== flags) channel.applyFlags?.();
  return flags & O_NONBLOCK ? 0 : 1;
}

function clearError(stream: Stream): Value {
  stream.error = 0;
  return 0;
}

/** The milliseconds are followed by pairs of a descriptor and its events, which become those that have happened. */
const poll: Native = ([milliseconds, ...pairs], _context, args) => {
  const watches = Array.from({ length: pairs.length >> 1 }, (_, index) => ({
    channel: descriptors[toInteger(pairs[2 * index])]?.channel,
    wanted: toInteger(pairs[2 * index + 1]) & 0xffff,
    found: POLL_EVENTS.POLLNVAL,
  }));
  const open = watches.filter((watch): watch is Watch => watch.channel !== undefined);
  const seconds = open.length < watches.length ? 0 : toInteger(milliseconds) / 1000;
  const count = requirePosix("poll").poll(open, seconds < 0 ? Infinity : seconds);
  pollSignals();
  if (count < 0) return count;
  for (const [index, { found }] of watches.entries()) args.cell(2 * index + 2).set(found);
  return count + watches.length - open.length;
};

const SIOCATMARK = 0x8905;

function isAtMark({ channel }: Stream): Value {
  const answer = new Uint8Array(4);
  return requirePosix("sockatmark").control("ioctl", channel, SIOCATMARK, answer) < 0
    ? undefined
    : answer[0] || SUCCESS;
}

function lineReader(name: string): Native {
  return (values, context) => {
    if (values.length !== 1) fail(`usage: $io->${name}()`);
    if (name === "getlines" && context !== LIST) fail("Can't call $io->getlines in a scalar context, use $io->getline");
    return readline(name === "getlines" ? LIST : SCALAR, values[0]);
  };
}

/** The methods of IO::Handle that no built-in function provides. */
export default function load(): void {
  setVersion("IO", "1.50");
  defineNatives("IO", {
    import([, ...names]) {
      const wanted = names.length > 0 ? names : ["Handle", "Seekable", "File", "Pipe", "Socket", "Dir"];
      for (const name of wanted) requireFile(`IO/${toCharacters(name)}.pm`);
    },
  });
  defineConstants("IO::Handle", { SEEK_SET: 0, SEEK_CUR: 1, SEEK_END: 2, _IOFBF: 0, _IOLBF: 1, _IONBF: 2 });
  defineConstants("IO::Poll", POLL_EVENTS);
  defineNatives("IO::Poll", { _poll: poll });
  defineNatives("IO::Socket", { "sockatmark($)": onStream(isAtMark) });
  defineNatives("IO::Handle", {
    flush([target]) {
      const handle = handleIn(handleSymbol(target));
      if (!handle?.writable) return failing(EINVAL, undefined);
      return handle.stream?.flush() ? SUCCESS : undefined;
    },
    sync: onStream(({ channel }) => ((channel.synchronize?.() ?? true) ? SUCCESS : undefined)),
    error: onStream((stream) => Number(stream.error !== 0), 1),
    clearerr: onStream(clearError, -1),
    untaint: onStream(() => 0, -1),
    ungetc: onStream(pushBack, -1),
    "blocking($;$)": onStream(blocking),
    getline: lineReader("getline"),
    gets: lineReader("gets"),
    getlines: lineReader("getlines"),
    setbuf: () => fail("IO::Handle::setbuf not implemented on this architecture"),
    setvbuf: () => fail("IO::Handle::setvbuf not implemented on this architecture"),
  });
}
