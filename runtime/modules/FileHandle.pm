package FileHandle;

use strict;
use Fcntl ();
use IO::File ();

our $VERSION   = '2.03';
our @ISA       = ('IO::File');
our @EXPORT    = qw(_IOFBF _IOLBF _IONBF);
our @EXPORT_OK = ('pipe', grep { /^[a-z]/ } @IO::Handle::EXPORT_OK);

# Old code calls the methods as functions of this package.
for my $name (
    @EXPORT, @EXPORT_OK[ 1 .. $#EXPORT_OK ],
    qw(new new_from_fd new_tmpfile open fdopen close fileno getc ungetc gets eof error clearerr seek tell getpos setpos)
    )
{
    no strict 'refs';
    *$name = IO::File->can($name);
}

sub import {
    my ($class, @names) = @_;
    my %own = map { $_ => 1 } @EXPORT, @EXPORT_OK;
    my @from_fcntl = grep { !$own{$_} } @names;
    my @from_here  = grep { $own{$_} } @names;
    Exporter::export(__PACKAGE__, scalar caller, @from_here)  if @from_here  || !@names;
    Exporter::export('Fcntl',     scalar caller, @from_fcntl) if @from_fcntl || !@names;
}

sub pipe {
    my @ends = (IO::Handle->new, IO::Handle->new);
    return CORE::pipe($ends[0], $ends[1]) ? @ends : undef;
}

bless $_, __PACKAGE__ for *STDIN{IO}, *STDOUT{IO}, *STDERR{IO};

1;
