package Test::Builder::Handover;
use strict;
use warnings;

# Loading this file puts the installed Test::Builder in the place of ours, and tells it of the tests so far.

my $ours  = $Test::Builder::Test;
my %state = %$ours;
my $level = $Test::Builder::Level;

# A sub that is undefined and then defined again stays the same sub for those who refer to it.
for my $symbol ( values %Test::Builder:: ) {
    my $code = ref \$symbol eq 'GLOB' && *$symbol{CODE};
    undef &$code if $code;
}
( $Test::Builder::Test, @Test::Builder::ISA ) = ();
$Test::Builder::Replaced = 1;

delete $INC{'Test/Builder.pm'};
require Test::Builder;
Test2::API::test2_load();

my $builder = Test::Builder->new;
my @streams = qw(output failure_output todo_output);
$builder->$_( \my $discarded ) for @streams;
if ( my $plan = $state{plan} ) { $builder->plan( $plan eq 'no_plan' ? $plan : ( tests => $plan ) ) if !$state{done} }
$builder->ok( $_->{ok}, $_->{name} ) for @{ $state{results} };
$builder->done_testing( $state{plan} ) if $state{done};
$builder->$_( $state{$_} ) for @streams, grep defined $state{$_}, qw(use_numbers no_diag no_header no_ending exported_to);
$builder->todo_start($_) for @{ $state{todos} };

# Those who hold the old object now share the new one's state.
%$ours                = %$builder;
$Test::Builder::Level = $level;

1;
