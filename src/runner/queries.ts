import manifest from "../../package.json" with { type: "json" };

const HELP = `Usage: pl2js [switches] [--] [script.pl] [arguments]     run a program, as perl does
       pl2js build script.pl -o DIR                      write ES modules
       pl2js build script.pl --bundle -o FILE.mjs        write one file that needs only node
       pl2js check PATH...                               report what will not work
       pl2js install [MODULE...]                         fetch modules from CPAN

  -e CODE, -E CODE   one line of program; -E turns on the features of 5.36
  -n, -p, -a, -F/X/  loop over lines of input; -p prints each; -a and -F split it into @F
  -l[OCTAL]          chomp each line, and end each print with a newline
  -0[OCTAL], -g      the input separator: -00 reads paragraphs, -g whole files
  -i[SUFFIX]         edit files in place, with a backup if SUFFIX is given
  -I DIR             search DIR for modules
  -MName, -mName     use Name before the program; -m imports nothing
  -C[FLAGS]          treat standard handles, files or arguments as UTF-8
  -w, -W, -X         warnings: on by default, forced on, forced off
  -s, -x, -S         -name=value arguments; a script within other text; one on PATH
  -c, -v, -V[:NAME]  check the syntax only; show the version; show the configuration
  --no-system-lib    ignore the library of an installed perl
  --no-optimize      turn the optimiser off

Examples (--help after build, check or install has more):
  pl2js -lane 'print $F[0]' access.log
  pl2js -i.bak -pe 's/colour/color/g' *.txt
`;

const VERSION = `
This is perl 5, version 36, subversion 0 (v5.36.0) as implemented by pl2js ${manifest.version}

`;

/** What `-h` or `-v` prints. */
export function answerTo(query: string): string {
  return query === "v" ? VERSION : HELP;
}

/** The program that answers `-V` or `-V:name`. A second colon drops the name, and a last one the ending. */
export function configurationProgram(query: string): string {
  const [, bare, pattern, open] = /^V(?::(:?)(.*?)(:?))?$/s.exec(query) as RegExpExecArray;
  if (pattern === undefined) return 'use Config; print Config::myconfig(), "  \\@INC:\\n", map "    $_\\n", @INC;';
  return `use Config; my $pattern = q\0${pattern}\0; my @names = grep /^(?:$pattern)$/, sort keys %Config;
    print ${bare ? "" : '"$_=", '}"'", exists $Config{$_} ? $Config{$_} // "undef" : "UNKNOWN", "'", "${open ? " " : ";\\n"}"
      for @names ? @names : $pattern;`;
}
