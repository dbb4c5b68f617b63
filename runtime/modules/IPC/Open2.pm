package IPC::Open2;
# pl2js: always ours
use strict;
use Exporter 'import';
use IPC::Open3 ();

our $VERSION  = '1.06';
our @EXPORT   = 'open2';
our @CARP_NOT = 'IPC::Open3';

sub open2 { IPC::Open3::_open3( 'open2', scalar caller, $_[1], $_[0], '>&STDERR', @_[ 2 .. $#_ ] ) }

1;
