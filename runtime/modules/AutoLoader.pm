# pl2js: last resort
package AutoLoader;

use strict;
use warnings;

our $VERSION = '5.74';
our $AUTOLOAD;

sub _module_file { ($_[0] =~ s{::}{/}gr) . '.pm' }

# Where AutoSplit puts a file of a package: beside the module's tree, or else anywhere in @INC.
sub _split_file {
    my ($package, $name) = @_;
    my ($module, $relative) = (_module_file($package), join '/', 'auto', split(/::/, $package), $name);
    my ($root) = ($INC{$module} // '') =~ /\A(.*)\Q$module\E\z/s;
    return $relative if !defined $root || !-r "$root$relative";
    return $root =~ m{\A/} ? "$root$relative" : "./$root$relative";
}

sub find_filename {
    my ($package, $name) = $_[0] =~ /\A(.*)::(.*)\z/s;
    return _split_file($package, "$name.al");
}

# `pl2js install` splits nothing, so the subs are compiled from where they stand, after `__END__`.
sub _load_unsplit {
    my ($package) = @_;
    our %unsplit;
    my $path = $INC{ _module_file($package) };
    return if $unsplit{$package}++ || !defined $path;
    open my $file, '<', $path or return;
    local ($/, $.);
    my ($head, $subs) = split /^__END__\b.*\n/m, <$file>, 2;
    return if !defined $subs;
    my $line = 2 + $head =~ tr/\n//;
    _evaluate(qq{package $package;\n#line $line "$path"\n$subs});
    die $@ if $@;
}

sub _evaluate { no strict; no warnings; eval shift }

sub autoload_sub {
    my ($sub) = @_;
    local ($@, $!);
    return 1 if eval { local $SIG{__DIE__}; require(find_filename($sub)) };
    my $error = $@;
    _load_unsplit($sub =~ s/::[^:]*\z//r) if $error =~ /\ACan't locate auto\//;
    no strict 'refs';
    *$sub = sub { } if $sub =~ /::DESTROY\z/ && !defined &$sub;
    return 1 if defined &$sub;
    require Carp;
    Carp::croak($error =~ s/ at \S+ line \d+.*\n\z//r);
}

sub AUTOLOAD {
    my $sub = $AUTOLOAD;
    autoload_sub($sub);
    goto &$sub;
}

sub import {
    my ($class, @names) = @_;
    my $package = caller;
    no strict 'refs';
    *{"${package}::AUTOLOAD"} = \&AUTOLOAD if $class eq __PACKAGE__ && grep {/\A&?AUTOLOAD\z/} @names;
    # The index declares the subs, so that methods and prototypes are known before they are loaded.
    local ($@, $!, $SIG{__DIE__});
    eval { require(_split_file($package, 'autosplit.ix')) };
}

sub unimport {
    my $package = caller;
    no strict 'refs';
    my $name = "${package}::AUTOLOAD";
    return if !defined &$name || \&$name != \&AUTOLOAD;
    my @variables = grep {defined} map { *{$name}{$_} } qw(SCALAR ARRAY HASH);
    undef *$name;
    *$name = $_ for @variables;
}

1;
