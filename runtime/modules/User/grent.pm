# pl2js: last resort
package User::grent;

use strict;
use warnings;
use Class::Struct ();
use Exporter 'import';

our $VERSION     = '1.03';
our @EXPORT      = qw(getgrent getgrgid getgrnam getgr);
our @EXPORT_OK   = qw($gr_name $gr_gid $gr_passwd @gr_members);
our %EXPORT_TAGS = (FIELDS => [ @EXPORT_OK, @EXPORT ]);
our ($gr_name, $gr_passwd, $gr_gid, @gr_members);

Class::Struct::struct(name => '$', passwd => '$', gid => '$', members => '@');

sub populate (@) {
    return if !@_;
    ($gr_name, $gr_passwd, $gr_gid, @gr_members) = (@_[ 0 .. 2 ], split ' ', $_[3]);
    return bless [ @_[ 0 .. 2 ], [@gr_members] ];
}

sub getgrent ()  { populate(CORE::getgrent()) }
sub getgrnam ($) { populate(CORE::getgrnam(shift)) }
sub getgrgid ($) { populate(CORE::getgrgid(shift)) }
sub getgr ($)    { $_[0] =~ /\A\d+/ ? &getgrgid : &getgrnam }

1;
