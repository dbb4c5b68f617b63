package version;
# pl2js: always ours
use strict;
use version::regex;

# The class itself is built in.
our $VERSION = '0.9929';
our $CLASS   = 'version';

for my $rule (qw(LAX STRICT)) {
    no strict 'refs';
    *{"version::$_"} = \${"version::regex::$_"} for $rule, "${rule}_DECIMAL_VERSION", "${rule}_DOTTED_DECIMAL_VERSION";
}
*is_lax    = \&version::regex::is_lax;
*is_strict = \&version::regex::is_strict;

sub import {
    my ( $class, @names ) = @_;
    my $caller = caller;
    my %exports = (
        declare   => sub { $class->declare(shift) },
        qv        => sub { $class->qv(shift) },
        VERSION   => \&version::_VERSION,
        is_lax    => \&is_lax,
        is_strict => \&is_strict,
    );
    no strict 'refs';
    for my $name ( @names ? @names : 'qv' ) {
        *{"${caller}::$name"} = $exports{$name} if $exports{$name} && !defined &{"${caller}::$name"};
    }
}

1;
