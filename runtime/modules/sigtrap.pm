package sigtrap;
# pl2js: always ours
use strict;
use Carp ();

our $VERSION = '1.10';
our $Verbose ||= 0;

my %LISTS = (
    'normal-signals'        => [qw(HUP INT PIPE TERM)],
    'error-signals'         => [qw(ABRT BUS EMT FPE ILL QUIT SEGV SYS TRAP)],
    'old-interface-signals' => [qw(ABRT BUS EMT FPE ILL PIPE QUIT SEGV SYS TERM TRAP)],
);

sub import {
    my ( undef, @words ) = @_;
    my ( $handler, $only_untrapped, $named ) = \&handler_traceback;
    my $trap = sub {
        $named = 1;
        for my $signal (@_) {
            next if $only_untrapped && $SIG{$signal} && $SIG{$signal} ne 'DEFAULT';
            print "Installing handler $handler for $signal\n" if $Verbose;
            $SIG{$signal} = $handler;
        }
    };
    my $trap_list = sub { $trap->( grep exists $SIG{$_}, @{ $LISTS{ $_[0] } } ) };
    while ( defined( my $word = shift @words ) ) {
        if    ( $word =~ /^[A-Z][A-Z0-9]*\z/ )     { $trap->($word) }
        elsif ( $LISTS{$word} )                    { $trap_list->($word) }
        elsif ( $word eq 'stack-trace' )           { $handler = \&handler_traceback }
        elsif ( $word eq 'die' )                   { $handler = \&handler_die }
        elsif ( $word =~ /^(?:untrapped|any)\z/ )  { $only_untrapped = $word ne 'any' }
        elsif ( $word =~ /^\d/ )                   { __PACKAGE__->VERSION($word) }
        elsif ( $word ne 'handler' )               { Carp::croak("Unrecognized argument $word") }
        else {
            $handler = shift @words // Carp::croak("No argument specified after 'handler'");
            $handler = caller() . "::$handler" if !ref $handler && $handler !~ /::|'|^(?:IGNORE|DEFAULT)\z/;
        }
    }
    $trap_list->('old-interface-signals') if !$named;
}

sub handler_die { Carp::croak("Caught a SIG$_[0]") }

sub handler_traceback {
    $SIG{ABRT} = 'DEFAULT';
    print STDERR Carp::longmess("Caught a SIG$_[0]");
    kill ABRT => $$;
}

1;
