package Encode::JP;

# pl2js: always ours

use Encode ();
use auto::Encode::JP ();

our $VERSION = '2.05';

1;
