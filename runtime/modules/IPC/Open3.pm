package IPC::Open3;
# pl2js: always ours
use strict;
use Carp ();
use Exporter 'import';
use IPC::Open3::Spawn;
use Symbol 'qualify_to_ref';

our $VERSION = '1.22';
our @EXPORT  = 'open3';

sub open3 { _open3( 'open3', scalar caller, @_ ) }

# Gives the descriptor that the child gets, then its handle if it is the far end of a new pipe. `$slot` is the argument.
sub _connect {
    my ( $name, $package, $slot, $child_reads ) = @_;
    if ( !ref $$slot && defined $$slot && $$slot =~ /^[<>]&=?(.+)/s ) {
        my $handle = $1;
        return $handle =~ /^\d+\z/ ? $handle : fileno qualify_to_ref( $handle, $package );
    }
    $$slot = Symbol::gensym() if !length $$slot;
    my $near = qualify_to_ref( $$slot, $package );
    my $far  = Symbol::gensym();
    ( $child_reads ? pipe $far, $near : pipe $near, $far ) or Carp::croak("$name: pipe failed: $!");
    select( ( select($near), $| = 1 )[0] ) if $child_reads;
    return ( fileno $far, $far );
}

sub _open3 {
    my ( $name, $package ) = splice @_, 0, 2;
    Carp::croak("$name(@{[ map $_ // '', @_ ]}): not enough arguments") if @_ < 4;
    my @command = @_[ 3 .. $#_ ];
    Carp::croak("$name: a command of '-' needs fork, which pl2js does not have") if "@command" eq '-';
    my $merged = !$_[2] || defined $_[1] && $_[2] eq $_[1];
    my ( $input,  @far_input )  = _connect( $name, $package, \$_[0], 1 );
    my ( $output, @far_output ) = _connect( $name, $package, \$_[1], 0 );
    my ( $errors, @far_errors ) = $merged ? $output : _connect( $name, $package, \$_[2], 0 );
    my $pid = IPC::Open3::Spawn::spawn( $input, $output, $errors, @command )
      // Carp::croak("$name: exec of @command failed: $!");
    close $_ for @far_input, @far_output, @far_errors;
    close qualify_to_ref( $1, $package ) if !@far_input && $_[0] =~ /^<&(\D.*)/s;
    return $pid;
}

1;
