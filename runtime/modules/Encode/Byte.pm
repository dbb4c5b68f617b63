package Encode::Byte;

# pl2js: always ours

use Encode ();
use auto::Encode::Byte ();

our $VERSION = '2.04';

1;
