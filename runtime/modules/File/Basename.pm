package File::Basename;

use strict;
use warnings;
use Exporter ();

our $VERSION = '2.85';
our @ISA     = ('Exporter');
our @EXPORT  = qw(fileparse fileparse_set_fstype basename dirname);

our $Fileparse_fstype = $^O;
our $Fileparse_igncase;

sub fileparse_set_fstype {
    my $previous = $Fileparse_fstype;
    if (@_) {
        $Fileparse_fstype  = shift;
        $Fileparse_igncase = $Fileparse_fstype =~ /\A(?:(?:MS)?DOS|MSWin32|OS2|Epoc|MacOS|VMS|AmigaOS|RISCOS)/i;
    }
    return $previous;
}

# The characters that end a directory, and the name of the current one.
sub _syntax {
    my $system = $Fileparse_fstype;
    return (':\\/',  '.\\') if $system =~ /\A(?:(?:MS)?DOS|MSWin32|Epoc)/i;
    return (':\\/',  './')  if $system =~ /\AOS2/i;
    return (':',     ':')   if $system =~ /\AMacOS/i;
    return (':/',    './')  if $system =~ /\AAmigaOS/i;
    return (':>]',   '')    if $system =~ /\AVMS/i;
    return ('/',     './');
}

sub _trimmed {
    my ($path) = @_;
    my $separators = (_syntax())[0] =~ tr{\\/}{}cdr;
    chop $path while length $path > 1 && index($separators, substr $path, -1) >= 0 && substr($path, -2, 1) ne ':';
    return $path;
}

sub fileparse {
    my ($path, @suffixes) = @_;
    if (!defined $path) {
        require Carp;
        Carp::croak('fileparse(): need a valid pathname');
    }
    my ($separators, $here) = _syntax();
    my $start = 0;
    for my $separator (split //, $separators) {
        my $after = rindex($path, $separator) + 1;
        $start = $after if $after > $start;
    }
    my ($directory, $name, $tail) = (substr($path, 0, $start), substr($path, $start), '');
    $directory .= $here if $directory eq '' || ($separators eq ':\\/' && $directory =~ /:\z/);
    for my $suffix (@suffixes) {
        $tail = "$1$tail" if $Fileparse_igncase ? $name =~ s/($suffix)$//si : $name =~ s/($suffix)$//s;
    }
    return wantarray ? ($name, $directory, $tail) : $name;
}

sub basename {
    my ($path, @suffixes) = @_;
    my ($name, $directory, $suffix) = fileparse(defined $path ? _trimmed($path) : undef, map { quotemeta } @suffixes);
    return $name ne '' ? $name : $suffix ne '' ? $suffix : $directory;
}

sub dirname {
    my ($path) = @_;
    my (undef, $directory) = fileparse(defined $path ? _trimmed($path) : undef);
    return _trimmed($directory);
}

1;
