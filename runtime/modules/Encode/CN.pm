package Encode::CN;

# pl2js: always ours

use Encode ();
use auto::Encode::CN ();

our $VERSION = '2.03';

1;
