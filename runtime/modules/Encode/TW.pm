package Encode::TW;

# pl2js: always ours

# Encode has these encodings from the start.
use Encode ();

our $VERSION = '2.03';

1;
