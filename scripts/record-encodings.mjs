// Asks the installed perl what each sequence of bytes and each character becomes in Encode's tables, and records where that
// differs from the tables of iconv-lite, in runtime/native/encode/differences. Build first, and format after.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { FAMILIES, namesIn } from "../dist/runtime/encodings/families.js";

const QUESTIONS = String.raw`
  use Encode qw(find_encoding FB_QUIET);
  use JSON::PP;
  my ($encoding, $width) = (find_encoding($ARGV[0]), $ARGV[1]);
  my (@decodes, @encodes);
  my @starts = ('');
  for my $start (@starts) {
    for my $bytes (map { $start . chr } 0 .. 255) {
      my $text = $encoding->decode(my $rest = $bytes, FB_QUIET);
      die "$ARGV[0] has a sequence for several characters" if $rest eq '' && length $text > 1;
      if ($rest eq '' && length $text) { push @decodes, [ hex unpack('H*', $bytes), ord $text ] if $start !~ /\A\0/ }
      elsif (length $bytes < $width || $width > 1 && $bytes =~ /\A\x8f.\z/s && $ARGV[0] eq 'euc-jp') { push @starts, $bytes }
    }
  }
  for my $code (0 .. 0xd7ff, 0xe000 .. 0x2ffff) {
    my $bytes = $encoding->encode(my $rest = chr $code, FB_QUIET);
    push @encodes, [ $code, hex unpack 'H*', $bytes ] if $rest eq '';
  }
  my $substitute = hex unpack 'H*', $encoding->encode(my $none = "\x{10ffff}");
  print encode_json [ \@decodes, \@encodes, $substitute, $encoding->mime_name ];
`;

const hex = (number) => number.toString(16);
const ascending = (table) => [...table].sort(([left], [right]) => left - right);

/** Cuts a list wherever an item does not `follow` the one before. */
function runsOf(items, follows) {
  const runs = [];
  for (const item of items)
    if (runs.length > 0 && follows(runs.at(-1).at(-1), item)) runs.at(-1).push(item);
    else runs.push([item]);
  return runs;
}

function removals(base, decodes) {
  const entries = ascending(new Map([...base, ...decodes])).map(([sequence]) => [sequence, decodes.has(sequence)]);
  return runsOf(entries, (last, next) => last[1] === next[1])
    .filter(([[, isKept]]) => !isKept)
    .map((run) => hex(run[0][0]) + (run.length > 1 ? `-${hex(run.at(-1)[0])}` : ""));
}

function additions(base, decodes) {
  const changed = ascending(decodes).filter(([sequence, code]) => base.get(sequence) !== code);
  return runsOf(changed, (last, next) => next[0] === last[0] + 1).map((run) => {
    const counts = runsOf(run, (last, next) => next[1] === last[1] + 1);
    return `${hex(run[0][0])}:${counts.map((count) => hex(count[0][1]) + (count.length > 1 ? `+${hex(count.length - 1)}` : ""))}`;
  });
}

function exceptions(decodes, encodes) {
  const first = new Map(
    ascending(decodes)
      .reverse()
      .map(([sequence, code]) => [code, sequence]),
  );
  return ascending(new Map([...first, ...encodes]))
    .filter(([code]) => first.get(code) !== encodes.get(code))
    .map(([code]) => `${hex(code)}:${encodes.has(code) ? hex(encodes.get(code)) : ""}`);
}

function differencesOf(name, base, width) {
  const answer = execFileSync("perl", ["-e", QUESTIONS, name, width], { maxBuffer: Infinity });
  const [decodePairs, encodePairs, substitute, mimeName] = JSON.parse(answer);
  const [decodes, encodes] = [new Map(decodePairs), new Map(encodePairs)];
  return {
    mimeName: mimeName ?? undefined,
    without: removals(base, decodes).join(" ") || undefined,
    decodes: additions(base, decodes).join(" ") || undefined,
    encodes: exceptions(decodes, encodes).join(" ") || undefined,
    substitute: substitute === encodes.get(0x3f) ? undefined : hex(substitute),
  };
}

for (const family of Object.keys(FAMILIES)) {
  const { baseOf = () => new Map() } = await import(`../dist/runtime/modules/auto/Encode/${family}.js`);
  const width = /^[A-Z]{2}$/.test(family) ? 2 : 1;
  const table = Object.fromEntries(namesIn(family).map((name) => [name, differencesOf(name, baseOf(name), width)]));
  writeFileSync(
    new URL(`../runtime/native/encode/differences/${family.toLowerCase()}.ts`, import.meta.url),
    `// Recorded from perl by scripts/record-encodings.mjs.\n\nexport default ${JSON.stringify(table)};\n`,
  );
}
