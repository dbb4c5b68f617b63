package IO::Seekable;

# pl2js: always ours

use strict;
use Exporter ();
use Fcntl qw(:seek);
use IO::Handle ();

our $VERSION = '1.48';
our @ISA     = ('Exporter');
our @EXPORT  = qw(SEEK_SET SEEK_CUR SEEK_END);

sub seek    { @_ == 3 or IO::Handle::_usage('$io->seek(POS, WHENCE)');    CORE::seek($_[0], $_[1], $_[2]) }
sub sysseek { @_ == 3 or IO::Handle::_usage('$io->sysseek(POS, WHENCE)'); CORE::sysseek($_[0], $_[1], $_[2]) }
sub tell    { @_ == 1 or IO::Handle::_usage('$io->tell()');               CORE::tell($_[0]) }

sub getpos {
    my $position = CORE::tell($_[0]);
    return $position < 0 ? undef : $position;
}

sub setpos {
    my ($io, $position) = @_;
    return '0 but true' if defined $position && CORE::seek($io, $position, SEEK_SET);
    $! = 22 if !defined $position;
    return undef;
}

1;
