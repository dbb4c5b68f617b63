package B::Hooks::EndOfScope;
use strict;
use Exporter 'import';

our $VERSION = '0.26';
our @EXPORT  = 'on_scope_end';

# An object in %^H is destroyed when the scope that put it there has been compiled.
my $guards = 0;

sub on_scope_end (&) { $^H{ __PACKAGE__ . '/' . $guards++ } = bless [ $_[0] ] }
sub DESTROY          { $_[0][0]->() }

1;
