# pl2js: last resort
package Time::gmtime;

use strict;
use warnings;
use Exporter ();
use Time::tm ();

our $VERSION     = '1.04';
our @ISA         = qw(Exporter Time::tm);
our @EXPORT      = qw(gmtime gmctime);
our @EXPORT_OK   = map {"\$tm_$_"} @Time::tm::FIELDS;
our %EXPORT_TAGS = (FIELDS => [ @EXPORT_OK, @EXPORT ]);

sub populate (@) { Time::tm::_from_list(__PACKAGE__, @_) }

sub gmtime (;$) { populate(CORE::gmtime(@_ ? shift : time)) }

sub gmctime (;$) { scalar CORE::gmtime(@_ ? shift : time) }

1;
