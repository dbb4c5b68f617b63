package Encode::Symbol;

# pl2js: always ours

use Encode ();
use auto::Encode::Symbol ();

our $VERSION = '2.02';

1;
