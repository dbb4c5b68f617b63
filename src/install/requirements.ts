// What the user asks for: on the command line, and in a cpanfile.

import { run } from "../api/run.ts";
import { MODULE_NAME, releasePath } from "./names.ts";

/** A module, a certain release, or a module from a certain release. */
export interface Requirement {
  module?: string;
  range: string;
  path?: string;
  /** The release that needs it. Missing for the user's own. */
  by?: string;
}

/** As cpanm spells them: `Name`, `Name~1.2`, `Name@1.2` or `AUTHOR/Name-1.2.tar.gz`. */
export function parseRequest(word: string): Requirement {
  if (word.includes("/")) return { path: releasePath(word), range: "0" };
  const [, module, sign, version] = /^([^~@]*)(?:([~@])(.+))?$/s.exec(word) ?? [];
  if (!MODULE_NAME.test(module ?? "")) throw new Error(`"${word}" is not the name of a module, such as Try::Tiny`);
  return { module, range: sign === "@" ? `== ${version}` : (version ?? "0") };
}

/** A cpanfile is a Perl program, which this one runs. */
const CPANFILE_READER = String.raw`
  package cpanfile;
  my (@requirements, $mirror);
  our $wanted = 1;
  sub requires {
    my $module = shift;
    my $range = @_ % 2 ? shift // 0 : 0;
    my %options = @_;
    my ($other) = grep $_ ne 'dist', sort keys %options;
    die sprintf "The option '%s' is not supported at %s line %d.\n", $other, (caller)[1, 2] if $other && $wanted;
    $range = sprintf 'v%vd', $range if ref \$range eq 'VSTRING';
    push @requirements, { module => "$module", range => "$range", path => $options{dist} } if $wanted;
  }
  sub on { local $wanted = $wanted && $_[0] =~ /^(?:runtime|test)$/; $_[1]->() }
  sub test_requires { &requires }
  sub mirror { $mirror //= shift }
  sub osname { die sprintf "osname is not supported at %s line %d.\n", (caller)[1, 2] }
  *$_ = sub { } for qw(recommends suggests conflicts feature configure_requires build_requires author_requires);
  open my $file, '<', 'cpanfile' or die "$!\n";
  my $text = do { local $/; <$file> } =~ s/^\xEF\xBB\xBF//r;
  select STDERR;
  eval "#line 1 cpanfile\n$text";
  die $@ if $@;
  require JSON::PP;
  print STDOUT JSON::PP->new->encode({ requirements => \@requirements, mirror => $mirror });
`;

export interface Cpanfile {
  requirements: Requirement[];
  mirror?: string;
}

export async function readCpanfile(project: string): Promise<Cpanfile> {
  const { status, stdout, stderr } = await run({ source: CPANFILE_READER }, { cwd: project, systemLib: false });
  if (status !== 0 || !stdout) throw new Error(`Cannot read the cpanfile: ${stderr.trim() || "it exits"}`);
  const { requirements, mirror }: { requirements: Required<Requirement>[]; mirror: string | null } = JSON.parse(stdout);
  return {
    mirror: mirror ?? undefined,
    requirements: requirements.map(({ module, range, path }) => {
      if (!MODULE_NAME.test(module)) throw new Error(`"${module}" in the cpanfile is not the name of a module`);
      return { module, range, path: path ? releasePath(path) : undefined };
    }),
  };
}
