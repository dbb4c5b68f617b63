# pl2js: last resort
package Pod::Usage;

use strict;
use warnings;
use Carp     ();
use Exporter ();
use Pod::Usage::Text ();

our $VERSION = '2.01';
our @ISA     = ('Exporter');
our @EXPORT  = ('&pod2usage');

# What the verbosities 0 and 1 show.
my $OPTIONS  = '(?i:(?:OPTIONS|ARGUMENTS)(?:\s*(?:AND|\/)\s*(?:OPTIONS|ARGUMENTS))?)';
my @SECTIONS = ([ 'SYNOPSIS|USAGE' ], [ "SYNOPSIS|USAGE|$OPTIONS", "DESCRIPTION/$OPTIONS" ]);

sub _options {
    my ($first) = @_;
    my %given = @_ > 1 ? @_ : !defined $first ? () : ref $first ? %$first : $first =~ /\A[-+]?\d+\z/ ? (-exitval => $first) : (-msg => $first);
    my %options = map { lc s/\A-//r =~ s/\Amsg\z/message/ir =~ s/\Aexit.*/exitval/ir => $given{$_} } keys %given;
    $options{exitval} //= ($options{verbose} // 0) > 0 ? 1 : 2;
    my $is_asked_for = lc $options{exitval} eq 'noexit' || $options{exitval} < 2;
    $options{verbose} //= $is_asked_for ? 1 : 0;
    $options{output}  //= $is_asked_for ? \*STDOUT : \*STDERR;
    return %options;
}

sub _is_handle { ref $_[0] || ref \$_[0] eq 'GLOB' }

sub _read {
    my ($input, $folders) = @_;
    local ($/, $.);
    return readline($input) // '' if _is_handle($input);
    my @folders = ref $folders ? @$folders : split /:/, $folders // $ENV{PATH} // '';
    my ($path) = grep {-e} $input, map {"$_/$input"} @folders;
    open my $file, '<', $path // $input or Carp::croak("Can't open $input: $!");
    return <$file> // '';
}

# Whether the headings over a paragraph, outermost first, are those of a specification such as `DESCRIPTION/!Caveats`.
sub _selector {
    my @specifications = map { [ split m{(?<!\\)/} ] } @_;
    return sub {
        my @headings = @_;
        return grep {
            my $parts = $_;
            !grep {
                my ($negated, $pattern) = $parts->[$_] =~ /\A(!?)(.*)/s;
                length $pattern && (($headings[$_] // '') =~ /\A(?:$pattern)\z/ xor !$negated);
            } 0 .. $#$parts;
        } @specifications;
    };
}

sub pod2usage {
    my %options = _options(@_);
    my ($verbose, $output, $sections) = @options{qw(verbose output sections)};
    if (!_is_handle($output)) {
        open $output = undef, '>', $options{output} or Carp::croak("Can't open $options{output} for writing: $!");
    }
    my @wanted = $verbose == 99 ? (ref $sections ? @$sections : $sections // ()) : @{ $SECTIONS[$verbose] // [] };
    my $text   = Pod::Usage::Text->new(
        %options{ grep { defined $options{$_} } qw(indent width margin loose sentence quotes) },
        selects  => @wanted ? _selector(@wanted) : sub {1},
        as_usage => $verbose < 2 || $verbose == 99,
        renames  => $verbose < 2,
        utf8     => $options{utf8},
    )->format(_read($options{input} // $0, $options{pathlist}));
    local ($\, $,);
    utf8::decode($text) if grep { $_ eq 'utf8' } PerlIO::get_layers($output, output => 1);
    print $output length $options{message} ? "$options{message}\n" : (), $text;
    exit $options{exitval} if lc $options{exitval} ne 'noexit';
    return;
}

1;
