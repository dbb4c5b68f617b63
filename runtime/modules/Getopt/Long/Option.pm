package Getopt::Long::Option;

# One option of Getopt::Long: what its specification says, and where its values go.

use strict;
use warnings;

my $SPECIFICATION = qr{
    \A (?<names> (?: \w[-\w]* )? (?: \| (?: \? | [^|!+=:][^|!+=:]* )? )* )
    (?: (?<flag> [!+] )
      | (?<need> [=:] ) (?<type> [ionfs] ) (?<kind> [@%] )? (?<repeat> \{ (?<min> \d* ) (?<comma> ,? ) (?<max> \d* ) \} )?
      | : (?<default> -?\d+ | \+ ) (?<kind> [@%] )?
    )? \z
}x;

# `$folding` says which names lose their case: `all`, `long` or `none`.
sub new {
    my ($class, $specification, $folding) = @_;
    $specification =~ $SPECIFICATION or die qq{Error in option spec: "$specification"\n};
    my %parts = %+;
    my @names = $parts{names} eq '' ? ('') : split /\|/, $parts{names};
    my $self  = bless {
        specification => $specification,
        name          => $names[0],
        names         => [ map { $folding eq 'all' || ($folding eq 'long' && length > 1) ? lc : $_ } @names ],
        type          => $parts{type} // (defined $parts{default} ? 'i' : ''),
        kind          => $parts{kind} // '$',
        is_negatable  => ($parts{flag} // '') eq '!',
        is_counter    => ($parts{flag} // $parts{default} // '') eq '+',
        default       => $parts{default},
        min           => ($parts{need} // '') eq '=' ? 1 : 0,
        max           => 1,
    }, $class;
    $self->{type} = 'i' if $self->{type} eq 'n';
    $self->_repeat(@parts{qw(min comma max)}) if $parts{repeat};
    return $self;
}

sub _repeat {
    my ($self, $min, $comma, $max) = @_;
    my $quoted = qq{"$self->{specification}"\n};
    die "Cannot repeat while bundling: $quoted" if $Getopt::Long::bundling;
    $self->{min} = $min if $min ne '';
    $self->{max} = $max ne '' ? $max : $comma ? 9**9**9 : $self->{min};
    die "Max repeat must be positive: $quoted" if $self->{max} == 0;
    die "Max repeat must be greater than or equal to min repeat: $quoted" if $self->{max} < $self->{min};
}

# Enters it under each name that the command line may use.
sub register {
    my ($self, $table) = @_;
    for my $name (@{ $self->{names} }) {
        if ($table->{$name} && $^W) {
            warn qq{Duplicate specification "$self->{specification}" for option "$name"\n};
        }
        $table->{$name} = $self;
        next if !$self->{is_negatable};
        $table->{"no$name"} = $table->{"no-$name"} = bless { %$self, is_negated => 1 }, ref $self;
    }
}

# Values go to the destination; failing that to the `$store` hash; failing that to `$opt_NAME` in `$package`.
sub bind {
    my ($self, $destination, $store, $package) = @_;
    if ($store && !$destination) {
        my $entry = $store->{ $self->{name} };
        $self->{store} = $store;
        return 1 if !ref $entry;
        $destination = $entry;
    }
    elsif (!$destination) {
        no strict 'refs';
        my $variable = "${package}::opt_" . $self->{name} =~ s/\W/_/gr;
        $destination = $self->{kind} eq '@' ? \@$variable : $self->{kind} eq '%' ? \%$variable : \$$variable;
    }
    my $type = ref $destination;
    die qq{Invalid option linkage for "$self->{specification}"\n} if $type !~ /\A(?:SCALAR|REF|ARRAY|HASH|CODE)\z/;
    $self->{kind}        = $type eq 'ARRAY' ? '@' : $type eq 'HASH' ? '%' : $self->{kind};
    $self->{destination} = $destination;
    return 1;
}

sub takes_value { $_[0]{type} ne '' }

# What an optional value is when it is left out.
sub absent_value {
    my ($self) = @_;
    return $self->{is_counter} ? 1 : $self->{default} // ($self->{type} eq 's' ? '' : 0);
}

# `$counts` makes the value an increment. `$given` is the name that was used.
sub assign {
    my ($self, $given, $key, $value, $counts) = @_;
    my $destination = $self->{destination} // \$self->{store}{ $self->{name} };
    my $kind        = $self->{kind};
    if (ref $destination eq 'CODE') {
        my $callback = bless { name => $self->{name}, given => $given }, 'Getopt::Long::CallBack';
        return $destination->($callback, $kind eq '%' ? $key : (), $value);
    }
    $destination = $$destination ||= $kind eq '@' ? [] : {} if $kind ne '$' && ref($destination) =~ /SCALAR|REF/;
    return push @$destination, $value if $kind eq '@';
    $destination = \$destination->{$key} if $kind eq '%';
    $$destination = $counts ? ($$destination // 0) + $value : $value;
}

package Getopt::Long::CallBack;

use overload '""' => \&name, fallback => 1;

sub name  { $_[0]{name} }
sub given { $_[0]{given} }

1;
