# pl2js: last resort
package User::pwent;

use strict;
use warnings;
use Carp          ();
use Class::Struct ();
use Exporter 'import';

# Where `getpwnam` has each field that Linux has. Those of other systems stay undefined.
my %PLACES = (name => 0, passwd => 1, uid => 2, gid => 3, gecos => 6, dir => 7, shell => 8);
my @FIELDS = qw(name passwd uid gid change age quota comment class gecos dir shell expire);

our $VERSION     = '1.01';
our @EXPORT      = qw(getpwent getpwuid getpwnam getpw);
our @EXPORT_OK   = ('pw_has', map {"\$pw_$_"} @FIELDS);
our %EXPORT_TAGS = (ALL => [ @EXPORT, @EXPORT_OK ], FIELDS => [ @EXPORT_OK[ 1 .. $#EXPORT_OK ], @EXPORT ]);

Class::Struct::struct(map { $_ => '$' } @FIELDS);

sub pw_has {
    return wantarray ? sort keys %PLACES : join ' ', sort keys %PLACES if !@_;
    my @names = map {split} @_;
    for my $name (@names) { Carp::croak("$name is never a valid struct pwd field") if !grep { $_ eq $name } @FIELDS }
    return !grep { !exists $PLACES{$_} } @names;
}

sub _from_list {
    return if !@_;
    no strict 'refs';
    return __PACKAGE__->new(map { $_ => (${"pw_$_"} = $_[ $PLACES{$_} ]) } keys %PLACES);
}

sub getpwent ()  { _from_list(CORE::getpwent()) }
sub getpwnam ($) { _from_list(CORE::getpwnam(shift)) }
sub getpwuid ($) { _from_list(CORE::getpwuid(shift)) }
sub getpw ($)    { $_[0] =~ /\A\d+\z/ ? &getpwuid : &getpwnam }

1;
