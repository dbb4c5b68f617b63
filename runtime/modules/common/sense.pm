# pl2js: last resort
# Its distribution has no such file until a program of its own has been run, which `pl2js install` does not do.
package common::sense;

use strict   ();
use warnings ();
use feature  ();
use utf8     ();

our $VERSION = '3.75';

sub import {
    utf8->import;
    strict->import(qw(vars subs));
    feature->import(qw(say state switch unicode_strings current_sub fc evalbytes));
    warnings->unimport;
    warnings->import(
        FATAL => qw(closed threads internal debugging pack prototype inplace io pipe unpack malloc glob digit printf
            layer reserved taint closure semicolon)
    );
    warnings->unimport(qw(exec newline unopened));
}

1;
