package Tie::StdHandle;
use strict;
use Tie::Handle ();

our $VERSION = '4.6';
our @ISA     = 'Tie::Handle';

sub TIEHANDLE {
    my ( $class, @arguments ) = @_;
    my $self = bless \do { local *HANDLE }, $class;
    $self->OPEN(@arguments) if @arguments;
    return $self;
}

sub OPEN {
    my ( $self, $mode, @rest ) = @_;
    $self->CLOSE if defined $self->FILENO;
    return @rest ? open( $self, $mode, $rest[0] ) : open( $self, $mode );
}

sub CLOSE    { close $_[0] }
sub EOF      { eof $_[0] }
sub TELL     { tell $_[0] }
sub FILENO   { fileno $_[0] }
sub SEEK     { seek $_[0], $_[1], $_[2] }
sub BINMODE  { @_ > 1 ? binmode( $_[0], $_[1] ) : binmode( $_[0] ) }
sub READ     { read $_[0], $_[1], $_[2], $_[3] // 0 }
sub READLINE { readline $_[0] }
sub GETC     { getc $_[0] }

sub WRITE {
    my ( $self, $text, $length, $offset ) = @_;
    local $\;
    print {$self} substr $text, $offset // 0, $length // length $text;
}

1;
