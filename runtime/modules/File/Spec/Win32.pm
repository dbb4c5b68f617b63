package File::Spec::Win32;

use strict;
use Cwd ();
use File::Spec::Unix;

our $VERSION = '3.84';
our @ISA     = ('File::Spec::Unix');

my $VOLUME = '(?:[A-Za-z]:|(?://|\\\\\\\\)[^\\\\/]+[\\\\/][^\\\\/]+)';

sub rootdir       { '\\' }
sub devnull       { 'nul' }
sub case_tolerant { 1 }
sub tmpdir        { $_[0]->_tmpdir(@ENV{qw(TMPDIR TEMP TMP)}, 'C:/temp', '/tmp', '/') }
sub _same         { lc $_[1] eq lc $_[2] }

# Windows itself takes `x\..` out of a path, whatever x is.
sub _joined {
    my ($first, @rest) = map { tr{/}{\\}r } @_;
    my $root =
          $first =~ s/\A([a-z]:)(\\?)//i                ? uc($1) . $2
        : $first =~ s/\A(\\\\[^\\]+(?:\\[^\\]+)?)\\?// ? "$1\\"
        : $first =~ s/\A\\//                            ? '\\'
        :                                                 '';
    my @parts;
    for my $part (grep { $_ ne '' && $_ ne '.' } map { split /\\/ } $first, @rest) {
        if    ($part eq '..' && @parts && $parts[-1] ne '..') { pop @parts }
        elsif ($part ne '..' || $root !~ /\\\z/)              { push @parts, $part }
    }
    return @parts ? $root . CORE::join('\\', @parts) : $root =~ s/\A(\\\\.*)\\\z/$1/sr || '.';
}

sub canonpath { defined $_[1] && $_[1] ne '' ? _joined($_[1]) : $_[1] }

sub catdir {
    my ($class, $first, @rest) = @_;
    return @_ < 2 ? '' : _joined($first =~ s/\A((?:[a-z]:)?)\z/$1\\/ir, @rest);
}

sub catfile { shift->catdir(@_) }

# 2 with a volume, and 1 from the root of the current one.
sub file_name_is_absolute {
    my ($volume, $root) = $_[1] =~ m{\A($VOLUME?)([\\/]?)};
    return length $volume > 2 ? 2 : !$root ? 0 : $volume ? 2 : 1;
}

sub path { '.', grep { length } map { tr/"//dr } split /;/, $ENV{PATH} // '' }

sub splitpath {
    my ($class, $path, $no_file) = @_;
    return $no_file ? ($path =~ /\A($VOLUME?)(.*)/s, '') : $path =~ m{\A($VOLUME?)((?:.*[\\/](?:\.\.?\z)?)?)(.*)}s;
}

sub splitdir { split m{[\\/]}, $_[1], -1 }

sub catpath {
    my ($class, $volume, $directory, $file) = @_;
    $volume .= $1 if $directory =~ m{\A[^\\/]} && $volume =~ m{\A([\\/])[\\/][^\\/]+[\\/][^\\/]+\z};
    my $path = "$volume$directory";
    return "$path$file" if $path !~ m{[^\\/]\z} || $path =~ /\A[a-z]:\z/i || $file !~ m{[^\\/]};
    return $path . ($path =~ m{([\\/])} ? $1 : '\\') . $file;
}

sub rel2abs {
    my ($class, $path, $base) = @_;
    my $kind = $class->file_name_is_absolute($path);
    return $class->canonpath($path) if $kind == 2;
    return $class->canonpath(($class->splitpath(Cwd::getcwd()))[0] . $path) if $kind;
    $base = defined $base && $base ne '' ? $class->rel2abs($base) : Cwd::getcwd();
    return _joined($base, ($class->splitpath($path, 1))[1]);
}

1;
