# DBI comes with a version of its C in Perl.
require DBI::PurePerl;

1;
