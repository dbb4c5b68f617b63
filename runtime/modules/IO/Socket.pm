# pl2js: last resort
package IO::Socket;

# An object is a glob, whose hash has the keys that subclasses on CPAN expect.

use strict;
use Carp ();
use Errno ();
use Exporter ();
use IO::Handle ();
use Socket;
require IO::Socket::INET;
require IO::Socket::UNIX;

our $VERSION   = '1.49';
our @ISA       = ('IO::Handle');
our @EXPORT_OK = ('sockatmark');
our $errstr;

my %CLASS_FOR;

sub import {
    my ( undef, @names ) = @_;
    my $marks = grep $_ eq 'sockatmark', @names;
    Exporter::export( 'IO::Socket', scalar caller, 'sockatmark' ) if $marks;
    Exporter::export( 'Socket', scalar caller, grep $_ ne 'sockatmark', @names ) if !$marks || @names > $marks;
}

sub register_domain { $CLASS_FOR{ $_[1] } = $_[0] }

sub new {
    my ( $class, %options ) = @_;
    my $self = $class->SUPER::new;
    $self->autoflush(1);
    ${*$self}{io_socket_timeout} = delete $options{Timeout};
    return %options ? $self->configure( \%options ) : $self;
}

sub configure {
    my ( $self, $options ) = @_;
    my $domain = delete $options->{Domain} // Carp::croak('IO::Socket: Cannot configure a generic socket');
    my $class  = $CLASS_FOR{$domain}       // Carp::croak('IO::Socket: Unsupported socket domain');
    Carp::croak("IO::Socket: Cannot configure socket in domain '$domain'") if ref $self ne 'IO::Socket';
    return bless( $self, $class )->configure($options);
}

# Leaves the reason in `$@` too, and `$!` as it is.
sub _fail {
    my ( $self, $message ) = @_;
    local $!;
    close $self if defined fileno $self;
    $errstr = $@ = $message;
    return undef;
}

sub _note_kind {
    my ( $self, $domain, $type, $protocol ) = @_;
    @{*$self}{qw(io_socket_domain io_socket_type io_socket_proto)} = ( $domain, $type, $protocol || undef );
    return $self;
}

sub socket {
    @_ == 4 or IO::Handle::_usage('$sock->socket(DOMAIN, TYPE, PROTOCOL)');
    my ( $self, @kind ) = @_;
    return socket( $self, $kind[0], $kind[1], $kind[2] ) ? _note_kind( $self, @kind ) : undef;
}

sub socketpair {
    @_ == 4 or IO::Handle::_usage('IO::Socket->socketpair(DOMAIN, TYPE, PROTOCOL)');
    my ( $class, @kind ) = @_;
    my @pair = ( $class->new, $class->new );
    return socketpair( $pair[0], $pair[1], $kind[0], $kind[1], $kind[2] ) ? map _note_kind( $_, @kind ), @pair : ();
}

# Waits for the socket for as long as its time-out.
sub _await {
    my ( $self, $writes ) = @_;
    vec( my $mask = '', fileno $self, 1 ) = 1;
    my ( $reading, $writing ) = $writes ? ( undef, $mask ) : $mask;
    my $count = select $reading, $writing, undef, ${*$self}{io_socket_timeout};
    $! = Errno::ETIMEDOUT if !$count;
    return $count > 0;
}

sub connect {
    @_ == 2 or IO::Handle::_usage('$sock->connect(NAME)');
    my ( $self, $address ) = @_;
    my $is_timed = ${*$self}{io_socket_timeout} && $self->blocking;
    $self->blocking(0) if $is_timed;
    my $error = connect( $self, $address ) ? 0 : $! + 0;
    if ( $error == Errno::EINPROGRESS || $error == Errno::EWOULDBLOCK ) {
        return $self if !$is_timed && !$self->blocking;
        $error = _await( $self, 1 ) ? $self->getsockopt( SOL_SOCKET, SO_ERROR ) : $! + 0 if $is_timed;
    }
    $self->blocking(1) if $is_timed;
    return $self if !$error;
    $! = $error;
    $errstr = $@ = $error == Errno::ETIMEDOUT && $is_timed ? 'connect: timeout' : "connect: $!";
    return undef;
}

sub close {
    @_ == 1 or IO::Handle::_usage('$sock->close()');
    delete ${ *{ $_[0] } }{io_socket_peername};
    return $_[0]->SUPER::close;
}

sub bind   { @_ == 2 or IO::Handle::_usage('$sock->bind(NAME)'); bind( $_[0], $_[1] ) ? $_[0] : undef }
sub listen { listen( $_[0], $_[1] && $_[1] > 0 ? $_[1] : 5 ) ? $_[0] : undef }

sub accept {
    my ( $self, $class ) = @_;
    my $timeout = ${*$self}{io_socket_timeout};
    my $fresh   = ( $class || ref $self )->new( Timeout => $timeout );
    if ( defined $timeout && !_await( $self, 0 ) ) {
        $errstr = $@ = 'accept: timeout';
        return;
    }
    my $peer = accept( $fresh, $self ) or return;
    _note_kind( $fresh, @{*$self}{qw(io_socket_domain io_socket_type io_socket_proto)} );
    return wantarray ? ( $fresh, $peer ) : $fresh;
}

sub blocking  { shift->SUPER::blocking(@_) }
sub sockname  { getsockname $_[0] }
sub connected { getpeername $_[0] }
sub peername  { ${ *{ $_[0] } }{io_socket_peername} ||= getpeername $_[0] }
sub atmark    { sockatmark( $_[0] ) }

sub send {
    @_ >= 2 && @_ <= 4 or IO::Handle::_usage('$sock->send(BUF, [FLAGS, [TO]])');
    my ( $self, $data, $flags, $to ) = @_;
    return send( $self, $data, $flags || 0 ) if !defined $to && defined getpeername $self;
    $to //= $self->peername // Carp::croak('send: Cannot determine peer address');
    my $count = send( $self, $data, $flags || 0, $to );
    ${*$self}{io_socket_peername} = $to if defined $count;
    return $count;
}

sub recv {
    @_ == 3 || @_ == 4 or IO::Handle::_usage('$sock->recv(BUF, LEN [, FLAGS])');
    return ${ *{ $_[0] } }{io_socket_peername} = recv( $_[0], $_[1] = '', $_[2], $_[3] || 0 );
}

sub shutdown {
    @_ == 2 or IO::Handle::_usage('$sock->shutdown(HOW)');
    delete ${ *{ $_[0] } }{io_socket_peername};
    return shutdown( $_[0], $_[1] );
}

sub setsockopt { @_ == 4 or IO::Handle::_usage('$sock->setsockopt(LEVEL, OPTNAME, OPTVAL)'); setsockopt( $_[0], $_[1], $_[2], $_[3] ) }

sub getsockopt {
    @_ == 3 or IO::Handle::_usage('$sock->getsockopt(LEVEL, OPTNAME)');
    my $bytes = getsockopt( $_[0], $_[1], $_[2] );
    return defined $bytes && length $bytes == 4 ? unpack( 'i', $bytes ) : $bytes;
}

sub sockopt { my $self = shift; @_ == 1 ? $self->getsockopt( SOL_SOCKET, @_ ) : $self->setsockopt( SOL_SOCKET, @_ ) }

sub timeout {
    my ( $self, @new ) = @_;
    my $old = ${*$self}{io_socket_timeout};
    ${*$self}{io_socket_timeout} = defined $new[0] ? 0 + $new[0] : undef if @new;
    return $old;
}

sub _kind {
    my ( $self, $key, $option ) = @_;
    return ${*$self}{$key} //= defined fileno $self ? $self->sockopt($option) : undef;
}

sub sockdomain { _kind( $_[0], io_socket_domain => SO_DOMAIN ) }
sub socktype   { _kind( $_[0], io_socket_type   => SO_TYPE ) }
sub protocol   { _kind( $_[0], io_socket_proto  => SO_PROTOCOL ) }

1;
