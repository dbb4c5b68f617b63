# pl2js: last resort
package IO::Socket::IP;

# Configuring makes a list of the ways to set a socket up, which are tried in turn.

use strict;
use Carp ();
use Errno qw(EALREADY EINPROGRESS EINVAL EISCONN EWOULDBLOCK);
use IO::Socket ();
use Socket qw(:DEFAULT :addrinfo IPPROTO_IPV6 IPPROTO_TCP IPPROTO_UDP IPV6_V6ONLY);

our $VERSION = '0.41';
our @ISA     = ('IO::Socket');

my %PROTOCOLS = ( tcp => IPPROTO_TCP, udp => IPPROTO_UDP );
my %SWITCHES  = ( ReuseAddr => SO_REUSEADDR, ReusePort => SO_REUSEPORT, Broadcast => SO_BROADCAST );

sub import {
    my ( undef, @names ) = @_;
    if ( grep $_ eq '-register', @names ) {
        IO::Socket::register_domain( 'IO::Socket::IP::_ForINET',  AF_INET );
        IO::Socket::register_domain( 'IO::Socket::IP::_ForINET6', AF_INET6 );
    }
    Exporter::export( 'Socket', scalar caller, grep $_ ne '-register', @names );
}

sub IO::Socket::IP::_ForINET::configure  { bless( $_[0], __PACKAGE__ )->configure( { %{ $_[1] }, Family => AF_INET } ) }
sub IO::Socket::IP::_ForINET6::configure { bless( $_[0], __PACKAGE__ )->configure( { %{ $_[1] }, Family => AF_INET6 } ) }

sub CAN_DISABLE_V6ONLY { 1 }

sub new {
    my ( $class, @options ) = @_;
    return $class->SUPER::new( @options == 1 ? ( PeerHost => @options ) : @options );
}

sub split_addr {
    my ( undef, $text ) = @_;
    my ( $host, $service ) = $text =~ /\A(?|\[([^\[\]]*)\](?::([^\s:]*))?|([^\s:]*):([^\s:]*))\z/ or return ( $text, undef );
    return ( $host, length $service ? $service : undef );
}

sub join_addr {
    my ( undef, $host, $port ) = @_;
    return join ':', $host =~ /:/ ? "[$host]" : $host, $port // ();
}

# The results of `getaddrinfo` for one end. It dies with the reason if there are none.
sub _lookup {
    my ( $self, $options, $end, $hints ) = @_;
    return @{ $options->{"${end}AddrInfo"} } if $options->{"${end}AddrInfo"};
    my ( $host, $service ) = ( $options->{"${end}Host"} // $options->{"${end}Addr"}, $options->{"${end}Service"} // $options->{"${end}Port"} );
    ( $host, my $attached ) = $self->split_addr($host) if defined $host;
    $service = $attached // $service;
    return if !defined $host && !defined $service && !( $end eq 'Local' && $options->{Listen} );
    $service //= 0;
    my $fallback = $service =~ s/\((\d+)\)\z// ? $1 : undef;
    my %hints    = ( %$hints, flags => $hints->{flags} | ( $end eq 'Local' ? AI_PASSIVE : 0 ) );
    $hints{flags} &= ~AI_ADDRCONFIG if ( $host // '' ) =~ /\A(?:localhost|127\.0\.0\.1|::1)\z/;
    my ( $error, @found ) = getaddrinfo( $host // '', $service, \%hints );
    ( $error, @found ) = getaddrinfo( $host // '', $fallback, \%hints ) if $error && defined $fallback;
    return $error ? die "$error\n" : @found;
}

sub configure {
    my ( $self, $options ) = @_;
    my $named    = $options->{Proto};
    my $protocol = !$named || $named =~ /\A\d+\z/ ? $named : $PROTOCOLS{ lc $named } // getprotobyname $named;
    Carp::croak("Unrecognised protocol $named") if $named && !defined $protocol;
    my $type  = $options->{Type} || ( $protocol ? $protocol == IPPROTO_UDP ? SOCK_DGRAM : $protocol == IPPROTO_TCP ? SOCK_STREAM : 0 : SOCK_STREAM );
    my %hints = ( family => $options->{Family} || 0, socktype => $type, protocol => $protocol || 0 );
    $hints{flags} = $options->{GetAddrInfoFlags} // AI_ADDRCONFIG;
    Carp::croak('Cannot Listen with a peer address') if $options->{Listen} && grep defined, @$options{qw(PeerHost PeerAddr PeerAddrInfo)};

    my ( @locals, @peers );
    my $is_found = eval {
        local $SIG{__DIE__};
        @locals = $self->_lookup( $options, 'Local', \%hints );
        @peers  = $self->_lookup( $options, 'Peer',  \%hints );
        1;
    };
    $! = EINVAL;
    $is_found or return IO::Socket::_fail( $self, $@ =~ s/\n\z//r );
    my @ways;
    for my $local ( @locals ? @locals : undef ) {
        for my $peer ( @peers ? @peers : undef ) {
            next if $local && $peer && $local->{family} != $peer->{family};
            my %kind = %{ $local || $peer || { %hints, family => $hints{family} || AF_INET } };
            push @ways, { %kind, own => $local && $local->{addr}, peer => $peer && $peer->{addr} };
        }
    }
    my @settings = ( map( [ SOL_SOCKET, $SWITCHES{$_}, 1 ], grep $options->{$_}, keys %SWITCHES ), @{ $options->{Sockopts} || [] } );
    ${*$self}{io_socket_ip} = { ways => \@ways, settings => \@settings, map { $_ => $options->{$_} } qw(Blocking Listen V6Only) };
    return $self if $self->setup || $! == EINPROGRESS;
    return IO::Socket::_fail( $self, "$!" );
}

# Tries one way. A connection that is under way counts as a failure.
sub _try {
    my ( $self, $way, $plan ) = @_;
    $self->socket( @$way{qw(family socktype protocol)} ) or return;
    $self->blocking(0) if defined $plan->{Blocking} && !$plan->{Blocking};
    my @only = defined $plan->{V6Only} && $way->{family} == AF_INET6 ? [ IPPROTO_IPV6, IPV6_V6ONLY, $plan->{V6Only} ? 1 : 0 ] : ();
    $self->setsockopt( $_->[0], $_->[1], $_->[2] // 1 ) or return for @{ $plan->{settings} }, @only;
    return if $way->{own} && !$self->bind( $way->{own} );
    return $self->listen( $plan->{Listen} ) if defined $plan->{Listen};
    ${*$self}{io_socket_ip}{pending} = $way->{peer} or return 1;
    return $self->connect( $way->{peer} );
}

sub setup {
    my ($self) = @_;
    my ( $plan, $error ) = ( ${*$self}{io_socket_ip}, $! + 0 || EINVAL );
    while ( my $way = shift @{ $plan->{ways} } ) {
        return 1 if $self->_try( $way, $plan );
        return 0 if $! == EINPROGRESS;
        $error = $! + 0;
    }
    $! = $error;
    return undef;
}

# Without an address, it carries on with a connection that does not block.
sub connect : method {
    my ( $self, @address ) = @_;
    return $self->blocking ? IO::Socket::connect( $self, @address ) : CORE::connect( $self, $address[0] ) if @address;
    $! = $self->getsockopt( SOL_SOCKET, SO_ERROR ) and return $self->setup;
    if ( CORE::connect( $self, ${*$self}{io_socket_ip}{pending} ) || $! == EISCONN ) {
        $! = 0;
        return 1;
    }
    $! = EINPROGRESS if $! == EALREADY || $! == EWOULDBLOCK;
    return $! == EINPROGRESS ? 0 : $self->setup;
}

# A later way keeps the descriptor of the first, which an event loop may be watching.
sub socket : method {
    my ( $self, @kind ) = @_;
    return $self->SUPER::socket(@kind) if !defined fileno $self;
    CORE::socket( my $fresh, $kind[0], $kind[1], $kind[2] ) or return undef;
    require POSIX;
    POSIX::dup2( fileno $fresh, fileno $self );
    return IO::Socket::_note_kind( $self, @kind );
}

sub _names {
    my ( $self, $address, $numeric, $omitted ) = @_;
    return if !$address;
    my $flags = ( $numeric ? NI_NUMERICHOST | NI_NUMERICSERV : 0 ) | ( $self->socktype == SOCK_DGRAM ? NI_DGRAM : 0 );
    my ( $error, @names ) = getnameinfo( $address, $flags, $omitted || 0 );
    return $error ? Carp::croak("getnameinfo - $error") : @names;
}

sub _bytes { !$_[0] ? undef : sockaddr_family( $_[0] ) == AF_INET ? scalar unpack_sockaddr_in( $_[0] ) : scalar unpack_sockaddr_in6( $_[0] ) }

for my $end (qw(sock peer)) {
    my $name = "${end}name";
    no strict 'refs';
    *{"${end}host_service"} = sub { $_[0]->_names( $_[0]->$name, $_[1] ) };
    *{"${end}host"}         = sub { scalar( ( $_[0]->_names( $_[0]->$name, 1, NIx_NOSERV ) )[0] ) };
    *{"${end}port"}         = sub { scalar( ( $_[0]->_names( $_[0]->$name, 1, NIx_NOHOST ) )[1] ) };
    *{"${end}hostname"}     = sub { scalar( ( $_[0]->_names( $_[0]->$name, 0, NIx_NOSERV ) )[0] ) };
    *{"${end}service"}      = sub { scalar( ( $_[0]->_names( $_[0]->$name, 0, NIx_NOHOST ) )[1] ) };
    *{"${end}addr"}         = sub { _bytes( $_[0]->$name ) };
}

sub as_inet {
    my ($self) = @_;
    $self->sockdomain == AF_INET or Carp::croak('Cannot downgrade a non-PF_INET socket to IO::Socket::INET');
    return IO::Socket::INET->new_from_fd( $self->fileno, 'r+' );
}

1;
