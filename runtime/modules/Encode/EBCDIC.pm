package Encode::EBCDIC;

# pl2js: always ours

use Encode ();
use auto::Encode::EBCDIC ();

our $VERSION = '2.02';

1;
