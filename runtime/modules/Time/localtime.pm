# pl2js: last resort
package Time::localtime;

use strict;
use warnings;
use Exporter ();
use Time::tm ();

our $VERSION     = '1.03';
our @ISA         = qw(Exporter Time::tm);
our @EXPORT      = qw(localtime ctime);
our @EXPORT_OK   = map {"\$tm_$_"} @Time::tm::FIELDS;
our %EXPORT_TAGS = (FIELDS => [ @EXPORT_OK, @EXPORT ]);

sub populate (@) { Time::tm::_from_list(__PACKAGE__, @_) }

sub localtime (;$) { populate(CORE::localtime(@_ ? shift : time)) }

sub ctime (;$) { scalar CORE::localtime(@_ ? shift : time) }

1;
