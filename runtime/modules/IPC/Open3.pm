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
    length $$slot or eval { $$slot = Symbol::gensym() } or Carp::croak( "$name: " . $@ =~ s/ at \S+ line \d+.*//sr );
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
    Carp::croak("Arguments don't make sense when the command is '-'") if $command[0] eq '-' && @command > 1;
    my $merged = !$_[2] || defined $_[1] && $_[2] eq $_[1];
    my ( $input,  @far_input )  = _connect( $name, $package, \$_[0], 1 );
    my ( $output, @far_output ) = _connect( $name, $package, \$_[1], 0 );
    my ( $errors, @far_errors ) = $merged ? $output : _connect( $name, $package, \$_[2], 0 );
    my $pid = $command[0] eq '-' ? fork : IPC::Open3::Spawn::spawn( $input, $output, $errors, @command );
    defined $pid or Carp::croak( $command[0] eq '-' ? "$name: fork failed: $!" : "$name: exec of @command failed: $!" );
    if ( !$pid ) {
        IPC::Open3::Spawn::become_standard( $input, $output, $errors );
        my @near = map $_->[0], grep $_->[1], [ $_[0], scalar @far_input ], [ $_[1], scalar @far_output ], [ $_[2], scalar @far_errors ];
        close qualify_to_ref( $_, $package ) for @near;
    }
    close $_ for @far_input, @far_output, @far_errors;
    close qualify_to_ref( $1, $package ) if !@far_input && $_[0] =~ /^<&(\D.*)/s;
    return $pid;
}

1;
