# pl2js: last resort
package Time::tm;

use strict;
use warnings;
use Class::Struct ();

our $VERSION = '1.00';
our @FIELDS  = qw(sec min hour mday mon year wday yday isdst);

Class::Struct::struct(map { $_ => '$' } @FIELDS);

# An object for the list that `localtime` gives. A package has the fields of its latest in variables too.
sub _from_list {
    my ($package, @values) = @_;
    return if !@values;
    no strict 'refs';
    ${"${package}::tm_$FIELDS[$_]"} = $values[$_] for 0 .. $#FIELDS;
    return bless \@values;
}

1;
