import { handleIn } from "../io/handles/handle.ts";
import { handleSymbol, symbolIfHandle } from "../io/handles/operands.ts";
import { enableEncodings } from "../io/streams/encoding-layer.ts";
import { isKnownLayer, layerNames } from "../io/streams/layers.ts";
import { blessInto } from "../ops/objects.ts";
import { stashNamed } from "../symbols/stash.ts";
import { defineNatives } from "../symbols/subs.ts";
import { isTrue, toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { Referent } from "../values/referent.ts";
import { temporaryCell } from "../values/scalar.ts";

export function definePerlIO(): void {
  enableEncodings();
  defineNatives("PerlIO::Layer", {
    NoWarnings: () => undefined,
    find([, name, load]) {
      if (name === undefined) fail("Usage class->find(name[,load])");
      return isKnownLayer(toCharacters(name), isTrue(load))
        ? blessInto(temporaryCell(name).reference(), stashNamed("PerlIO::Layer"))
        : undefined;
    },
  });
  defineNatives("PerlIO", {
    "get_layers(*;@)"([target, ...options]) {
      if (options.length & 1) fail("Usage: PerlIO::get_layers(filehandle[,args])");
      const symbol = target instanceof Referent ? symbolIfHandle(target) : handleSymbol(target ?? "");
      const stream = symbol && handleIn(symbol)?.stream;
      return stream ? layerNames(stream) : [];
    },
  });
}
