package Encode::TW;

# pl2js: always ours

use Encode ();
use auto::Encode::TW ();

our $VERSION = '2.03';

1;
