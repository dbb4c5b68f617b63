# pl2js: last resort
package IO::Socket::UNIX;

use strict;
use IO::Socket;

our $VERSION = '1.49';
our @ISA     = ('IO::Socket');

__PACKAGE__->register_domain(AF_UNIX);

sub new {
    my ( $class, @options ) = @_;
    return $class->SUPER::new( @options == 1 ? ( Peer => @options ) : @options );
}

sub configure {
    my ( $self, $options ) = @_;
    my $type = $options->{Type} || SOCK_STREAM;
    $self->socket( AF_UNIX, $type, 0 ) or return undef;
    $self->blocking( $options->{Blocking} ) if exists $options->{Blocking};
    return undef if exists $options->{Local} && !$self->bind( pack_sockaddr_un( $options->{Local} ) );
    return $self->listen( $options->{Listen} ) if defined $options->{Listen} && $type != SOCK_DGRAM;
    return exists $options->{Peer} ? $self->connect( pack_sockaddr_un( $options->{Peer} ) ) : $self;
}

sub hostpath { unpack_sockaddr_un( $_[0]->sockname || return undef ) }
sub peerpath { unpack_sockaddr_un( $_[0]->peername || return undef ) }

1;
