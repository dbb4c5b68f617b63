package Test::Builder::Module;
use strict;
use Exporter ();
use Test::Builder;

our $VERSION = '1.302190';
our @ISA     = 'Exporter';

sub builder      { Test::Builder->new }
sub import_extra { }

# The list is a plan, and after `import` the names to export.
sub import {
    my ( $class, @list ) = @_;
    return 1 if $class eq __PACKAGE__;
    $class->builder->exported_to( scalar caller );
    $class->import_extra( \@list );
    my ( @plan, @names );
    while (@list) {
        my $word = shift @list;
        if ( ( $word // '' ) eq 'import' ) { push @names, @{ shift @list } }
        else                               { push @plan,  $word }
    }
    $class->builder->plan(@plan);
    $class->export_to_level( 1, $class, @names );
}

1;
