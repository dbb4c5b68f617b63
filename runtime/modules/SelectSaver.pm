package SelectSaver;

use strict;
use Carp ();
use Symbol ();

our $VERSION = '1.02';

sub new {
    @_ == 1 || @_ == 2 or Carp::croak('usage: SelectSaver->new( [FILEHANDLE] )');
    my ($class, @handle) = @_;
    my $previous = select;
    select Symbol::qualify($handle[0], scalar caller) if @handle;
    return bless \$previous, $class;
}

sub DESTROY { select ${ $_[0] } }

1;
