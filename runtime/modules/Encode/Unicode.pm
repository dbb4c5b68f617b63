package Encode::Unicode;

# pl2js: always ours

# Encode has these encodings from the start.
use Encode ();

our $VERSION = '2.20';

1;
