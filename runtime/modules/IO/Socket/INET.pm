# pl2js: last resort
package IO::Socket::INET;

use strict;
use IO::Socket;

our $VERSION = '1.49';
our @ISA     = ('IO::Socket');

__PACKAGE__->register_domain(AF_INET);

my %PROTOCOLS = ( tcp => 6, udp => 17, icmp => 1 );
my %TYPE_FOR  = ( 6 => SOCK_STREAM, 17 => SOCK_DGRAM, 1 => SOCK_RAW );
my %SWITCHES  = ( Reuse => SO_REUSEADDR, ReuseAddr => SO_REUSEADDR, ReusePort => SO_REUSEPORT, Broadcast => SO_BROADCAST );

sub new {
    my ( $class, @options ) = @_;
    return $class->SUPER::new( @options == 1 ? ( PeerAddr => @options ) : @options );
}

sub _error {
    my ( $self, $number, @words ) = @_;
    $! = $number;
    return IO::Socket::_fail( $self, join '', ref $self, ': ', @words );
}

# A host may bring its port after a colon. A port is a number, a name, or a name with a number to fall back on.
sub _endpoint {
    my ( $host, $port, $protocol ) = @_;
    $port = $1 if defined $host && $host =~ s/:([\w()\/-]+)\z//;
    return ( $host, $port ) if !defined $port || $port =~ /\A\d+\z/;
    my $fallback = $port =~ s/\((\d+)\)\z// ? $1 : undef;
    my $number   = getservbyname( $port, $protocol == 17 ? 'udp' : 'tcp' ) // $fallback;
    return ( $host, $number, defined $number ? () : "Bad service '$port'" );
}

sub _addresses_of {
    my ( $host, $wants_all ) = @_;
    return inet_aton($host) // () if !$wants_all || $host =~ /\A[\d.]+\z/;
    my ( undef, undef, undef, undef, @addresses ) = gethostbyname $host;
    return @addresses;
}

sub configure {
    my ( $self, $options ) = @_;
    my $named    = $options->{Proto} || ( ( $options->{Type} || 0 ) == SOCK_DGRAM ? 'udp' : 'tcp' );
    my $protocol = $named =~ /\A\d+\z/ ? $named : $PROTOCOLS{ lc $named } // getprotobyname $named;
    defined $protocol or return _error( $self, Errno::EINVAL(), "Bad protocol '$named'" );
    my $type = $options->{Type} || $TYPE_FOR{$protocol};
    my ( $local, $local_port, @faults ) = _endpoint( $options->{LocalAddr} // $options->{LocalHost}, $options->{LocalPort}, $protocol );
    my ( $peer, $peer_port, @others ) = _endpoint( $options->{PeerAddr} // $options->{PeerHost}, $options->{PeerPort}, $protocol );
    return _error( $self, Errno::EINVAL(), ( @faults, @others )[0] ) if @faults || @others;
    my $own = defined $local ? inet_aton($local) : INADDR_ANY;
    defined $own or return _error( $self, Errno::EINVAL(), "Bad hostname '$local'" );
    my $listens = exists $options->{Listen};
    my @peers   = defined $peer && !$listens ? _addresses_of( $peer, $options->{MultiHomed} ) : undef;
    @peers or return _error( $self, Errno::EINVAL(), "Bad hostname '$peer'" );

    for my $address (@peers) {
        $self->socket( AF_INET, $type, $protocol ) or return _error( $self, $!, $! );
        $self->blocking( $options->{Blocking} ) if defined $options->{Blocking};
        $options->{$_} and $self->sockopt( $SWITCHES{$_}, 1 ) || return _error( $self, $!, $! ) for keys %SWITCHES;
        if ( $local_port || $own ne INADDR_ANY || $listens ) {
            $self->bind( $local_port || 0, $own ) or return _error( $self, $!, $! );
        }
        return $self->listen( $options->{Listen} ) || _error( $self, $!, $! ) if $listens;
        return $self if !defined $address;
        $peer_port || $type != SOCK_STREAM or return _error( $self, Errno::EINVAL(), 'Cannot determine remote port' );
        return $self if $self->connect( $peer_port || 0, $address );
    }
    return _error( $self, $!, $@ || 'Timeout' );
}

sub connect { my $self = shift; $self->SUPER::connect( @_ == 1 ? @_ : pack_sockaddr_in( $_[0], $_[1] ) ) }
sub bind    { my $self = shift; $self->SUPER::bind( @_ == 1    ? @_ : pack_sockaddr_in( $_[0], $_[1] ) ) }

sub _part { $_[1] ? ( unpack_sockaddr_in $_[1] )[ $_[0] ] : undef }

sub sockport { _part( 0, $_[0]->sockname ) }
sub sockaddr { _part( 1, $_[0]->sockname ) }
sub peerport { _part( 0, $_[0]->peername ) }
sub peeraddr { _part( 1, $_[0]->peername ) }
sub sockhost { inet_ntoa( $_[0]->sockaddr // return undef ) }
sub peerhost { inet_ntoa( $_[0]->peeraddr // return undef ) }

1;
