package Encode::KR;

# pl2js: always ours

use Encode ();
use auto::Encode::KR ();

our $VERSION = '2.03';

1;
