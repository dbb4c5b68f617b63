package Encode::Alias;
use strict;
use warnings;
use Encode ();
use Exporter 'import';

our $VERSION = '2.25';
our @EXPORT  = qw(define_alias find_alias);

# Pairs of an alias and its target, the latest first.
our @Alias;

sub define_alias {
    while (my ($alias, $target) = splice @_, 0, 2) { unshift @Alias, $alias, $target if defined $alias }
    return;
}

sub undef_aliases { @Alias = (); return }

sub find_alias { return Encode::find_encoding($_[-1]) }

# An alias is a name, a sub, or a pattern whose target is a quoted string that may hold its captures.
sub _target {
    my ($name) = @_;
    for (my $index = 0; $index < @Alias; $index += 2) {
        my ($alias, $target) = @Alias[ $index, $index + 1 ];
        if (ref $alias eq 'CODE') { $target = $alias->($name) }
        elsif (ref $alias) {
            my @captures = $name =~ $alias or next;
            $target =~ s/\$\{?([1-9])\}?/$captures[ $1 - 1 ]/g if !ref $target && $target =~ s/\A\s*(["'])(.*)\1\s*\z/$2/s;
        }
        elsif (lc $alias ne lc $name) { next }
        return $target if defined $target && $target ne $name;
    }
    return;
}

1;
