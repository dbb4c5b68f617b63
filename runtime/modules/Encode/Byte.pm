package Encode::Byte;

# pl2js: always ours

# Encode has these encodings from the start.
use Encode ();

our $VERSION = '2.04';

1;
