package Test::Simple;
use strict;
use parent 'Test::Builder::Module';

our $VERSION = '1.302190';
our @EXPORT  = 'ok';

sub ok ($;$) { __PACKAGE__->builder->ok(@_) }

1;
