package File::Copy;

use strict;
use warnings;
use Exporter ();
use File::Basename ();
use File::Spec;

our $VERSION   = '2.39';
our @ISA       = ('Exporter');
our @EXPORT    = qw(copy move);
our @EXPORT_OK = qw(cp mv);

my $BUFFER_SIZE = 1024 * 1024;

sub _carp  { require Carp; Carp::carp(@_) }
sub _croak { require Carp; Carp::croak(@_) }

sub _is_handle {
    my ($file) = @_;
    return ref \$file eq 'GLOB' || ref $file && (UNIVERSAL::isa($file, 'GLOB') || UNIVERSAL::isa($file, 'IO::Handle'));
}

# A file that is sent to a directory keeps its name.
sub _destination {
    my ($from, $to) = @_;
    return $to if _is_handle($from) || _is_handle($to) || !-d $to || -d $from;
    return File::Spec->catfile($to, scalar File::Basename::fileparse($from));
}

sub _are_identical {
    my ($from, $to) = @_;
    return 1 if "$from" eq "$to";
    no warnings 'io';
    my @from = stat $from or return 0;
    my @to   = stat $to   or return 0;
    return $from[0] == $to[0] && $from[1] == $to[1] && !-p _;
}

sub _handle {
    my ($file, $mode) = @_;
    return $file if _is_handle($file);
    open my $handle, "$mode:raw", "$file" or return;
    return $handle;
}

sub copy {
    _croak('Usage: copy(FROM, TO [, BUFFERSIZE]) ') if @_ < 2 || @_ > 3;
    my ($from, $to, $size) = @_;
    $size //= $BUFFER_SIZE;
    _croak("Bad buffer size for copy: $size\n") if $size <= 0;
    $to = _destination($from, $to);
    if (_are_identical($from, $to)) {
        _carp("'$from' and '$to' are identical (not copied)");
        return 0;
    }
    my $source = _handle($from, '<') or return 0;
    my $target = _handle($to,   '>') or return 0;
    $! = 0;
    while (my $length = sysread($source, my $buffer, $size) // return 0) {
        for (my $written = 0 ; $written < $length ;) {
            $written += syswrite($target, $buffer, $length - $written, $written) || return 0;
        }
    }
    return _is_handle($to) || close($target) ? 1 : 0;
}

sub syscopy { copy(@_) }

# As the shell's cp does, gives a new file the permissions of its source.
sub cp {
    my ($from, $to) = @_;
    my $target = _destination($from, $to);
    my $is_new = !_is_handle($target) && !-e $target;
    copy(@_) or return 0;
    return !$is_new || chmod((stat $from)[2] & 0777 & ~umask, $target) ? 1 : 0;
}

sub move { _move(\&copy, @_) }
sub mv   { _move(\&cp,   @_) }

sub _move {
    my ($copy, $from, $to) = @_;
    _croak('Usage: move(FROM, TO) ') if @_ != 3;
    $to = _destination($from, $to);
    return 1 if rename $from, $to;
    return 0 if -d $from;

    # Across file systems there is no renaming.
    my @times   = (stat $from)[ 8, 9 ] or return 0;
    my $existed = -e $to;
    return 1 if $copy->($from, $to) && (utime(@times, $to), unlink $from)[1];
    {
        local $!;
        unlink $to if !$existed;
    }
    return 0;
}

1;
