# pl2js: last resort
package Module::Load;

use strict;
use warnings;

our $VERSION = '0.36';

my @ALL = qw(load autoload load_remote autoload_remote);

sub import {
    my (undef, @names) = @_;
    return if grep { !length || $_ eq 'none' } @names;
    my %wanted = map { $_ => 1 } @names ? @names : @ALL[ 0, 1 ];
    no strict 'refs';
    *{ caller() . "::$_" } = \&$_ for grep { $wanted{all} || $wanted{$_} } @ALL;
}

sub _require {
    my ($name) = @_;
    return require $name if $name =~ /[^\w:']/;
    my ($stem, $errors) = (join('/', grep {length} split /::|'/, $name), '');
    for my $file ("$stem.pm", $stem) {
        return if eval { require $file; 1 };
        $errors .= $@;
    }
    die $errors;
}

sub _load {
    my ($package, $always_import, $name, @imports) = @_;
    return if !$name;
    _require($name);
    return if !@imports && !$always_import || !UNIVERSAL::can($name, 'import');
    # `import` goes by the package of its caller.
    my $importer = eval "package $package; sub { shift->import(\@_) }" or die $@;
    $importer->($name, @imports);
    return;
}

sub load (*;@)             { _load(scalar caller, 0, @_) }
sub autoload (*;@)         { _load(scalar caller, 1, @_) }
sub load_remote ($$;@)     { _load(shift,         0, @_) }
sub autoload_remote ($$;@) { _load(shift,         1, @_) }

1;
