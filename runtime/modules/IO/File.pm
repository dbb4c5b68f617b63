package IO::File;

# pl2js: always ours

use strict;
use Fcntl;
use IO::Handle ();
use IO::Seekable;

our $VERSION = '1.48';
our @ISA     = qw(IO::Handle IO::Seekable Exporter);
our @EXPORT  = (@IO::Seekable::EXPORT, grep { /^O_/ } @Fcntl::EXPORT);

sub new {
    my ($invocant, @arguments) = @_;
    my $class = ref $invocant || $invocant || __PACKAGE__;
    IO::Handle::_usage("$class->new([FILENAME [,MODE [,PERMS]]])") if @arguments > 3;
    my $io = IO::Handle::new($class);
    return !@arguments || IO::File::open($io, @arguments) ? $io : undef;
}

sub new_tmpfile {
    my $io = IO::Handle::new($_[0] // __PACKAGE__);
    return CORE::open($io, '+>', undef) ? $io : undef;
}

sub open {
    @_ >= 2 && @_ <= 4 or IO::Handle::_usage('$fh->open(FILENAME [,MODE [,PERMS]])');
    my ($io, $file, $mode, $permissions) = @_;
    return CORE::open($io, $file) if @_ == 2;
    return CORE::sysopen($io, $file, $mode, $permissions // 0666) if $mode =~ /^\d+$/;
    IO::Handle::_usage('$fh->open(FILENAME, IOLAYERS)') if $mode =~ /:/ && @_ > 3;
    return CORE::open($io, $mode =~ /:/ ? $mode : IO::Handle::_open_mode_string($mode), $file);
}

sub binmode {
    @_ == 1 || @_ == 2 or IO::Handle::_usage('$fh->binmode([LAYER])');
    return $_[1] ? CORE::binmode($_[0], $_[1]) : CORE::binmode($_[0]);
}

1;
