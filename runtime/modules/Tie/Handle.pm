package Tie::Handle;
use strict;
use Carp ();
use warnings::register;
use Tie::StdHandle ();

our $VERSION = '4.3';

sub new { shift->TIEHANDLE(@_) }

sub TIEHANDLE {
    my ( $class, @arguments ) = @_;
    Carp::croak("$class doesn't define a TIEHANDLE method") if $class->can('new') == \&new;
    warnings::warnif("WARNING: calling ${class}->new since ${class}->TIEHANDLE is missing");
    return $class->new(@arguments);
}

sub _missing { Carp::croak( ref( $_[0] ) . " doesn't define a $_[1] method" ) }

sub _write {
    my ( $self, $method, $text ) = @_;
    _missing( $self, $method ) if $self->can('WRITE') == \&WRITE;
    return $self->WRITE( $text, length $text, 0 );
}

sub PRINT  { my $self = shift; _write( $self, PRINT => join( $, // '', @_ ) . ( $\ // '' ) ) }
sub PRINTF { my ( $self, $format, @values ) = @_; _write( $self, PRINTF => sprintf $format, @values ) }

sub GETC {
    my ($self) = @_;
    _missing( $self, 'GETC' ) if $self->can('READ') == \&READ;
    $self->READ( my $character, 1 );
    return $character;
}

sub READLINE { _missing( $_[0], 'READLINE' ) }
sub READ     { _missing( $_[0], 'READ' ) }
sub WRITE    { _missing( $_[0], 'WRITE' ) }
sub CLOSE    { _missing( $_[0], 'CLOSE' ) }

1;
