package Getopt::Long::Scanner;

# Reads one command line for Getopt::Long, under the settings in that package's variables.

use strict;
use warnings;
no warnings 'once';

my %NUMBER = (
    i => qr/[-+]?_*[0-9][0-9_]*/,
    o => qr/[-+]?_*[1-9][0-9_]*|0x_*[0-9a-f][0-9a-f_]*|0b_*[01][01_]*|0[0-7_]*/i,
    f => qr/[-+]?(?=[0-9.])[0-9_]*(?:\.[0-9_]+)?(?:[eE][-+]?[0-9_]+)?/,
);
my %NUMBER_NAME = (i => 'number', o => 'extended number', f => 'real number');

sub new {
    my ($class, %fields) = @_;
    return bless { %fields, errors => 0 }, $class;
}

# Takes the options out of the arguments, and returns the number of errors.
sub run {
    my ($self) = @_;
    my $arguments = $self->{arguments};
    my @kept;
    while (@$arguments && !$self->{finished}) {
        my $word = shift @$arguments;
        if (defined $word && $word eq '--') {
            push @kept, $word if $Getopt::Long::passthrough;
            last;
        }
        next if defined $word && $self->_option(\$word);
        if ($Getopt::Long::order != $Getopt::Long::PERMUTE) {
            push @kept, $word;
            last;
        }
        if ($self->{on_argument}) { $self->_guarded(sub { $self->{on_argument}->($word) }) }
        else                      { push @kept, $word }
    }
    unshift @$arguments, @kept;
    return $self->{errors};
}

# A handler reports an error by dying, and ends the scan by dying with `!FINISH`.
sub _guarded {
    my ($self, $action) = @_;
    return if eval { local $SIG{__DIE__} = 'DEFAULT'; $action->(); 1 };
    my $problem = $@;
    if ($problem !~ /\A!/) {
        warn $problem;
        $self->{errors}++;
    }
    $self->{finished} = 1 if $problem =~ /\A!FINISH\b/;
}

# Returns whether the word is dealt with: under pass_through a faulty option is an ordinary argument.
sub _reject {
    my ($self, $message) = @_;
    return 0 if $Getopt::Long::passthrough;
    warn "$message\n";
    $self->{errors}++;
    return 1;
}

# Deals with a word that is an option and returns true. Of a bundle it takes one letter, and puts the rest back.
sub _option {
    my ($self, $word) = @_;
    my ($starter) = $$word =~ /\A($self->{prefix})/ or return 0;
    return 0 if $$word eq '-' && !$self->{options}{''};
    my $name       = substr $$word, length $starter;
    my $is_long    = $starter =~ /\A(?:$Getopt::Long::longprefix)\z/;
    my $is_bundled = $starter eq '-' && ($Getopt::Long::bundling || $Getopt::Long::bundling_values);
    my %use        = (starter => $starter);
    my $splits     = $is_long || ($Getopt::Long::getopt_compat && $Getopt::Long::bundling != 1);
    ($name, $use{attached}) = ($1, $2) if $splits && $name =~ /\A(.[^=]*)=(.*)\z/s;

    my $folded = $Getopt::Long::ignorecase ? lc $name : $name;
    if (!$is_bundled) {
        my @meant = $self->_completions($name, $folded);
        return $self->_reject("Option $name is ambiguous (" . join(', ', @meant) . ')') if @meant > 1;
        $use{name} = $meant[0];
        $name      = $meant[0] if $Getopt::Long::autoabbrev;
    }
    elsif ($Getopt::Long::bundling == 2 && length $name > 1 && $self->{options}{$folded}) {
        $use{name} = $folded;
    }
    else {
        my $tail = length $name > 1 ? substr $name, 1, length $name, '' : undef;
        $use{name} = $Getopt::Long::ignorecase > 1 ? lc $name : $name;
        if    ($Getopt::Long::bundling != 1 && !$self->{options}{ $use{name} }) { $name .= $tail // '' }
        elsif (!$Getopt::Long::bundling_values)                                 { $use{rest} = $tail }
        elsif (defined $tail) { $use{attached} = join '=', $tail, $use{attached} // () }
    }
    $use{given}  = $name;
    $use{option} = $self->{options}{ $use{name} } or return $self->_unknown($word, \%use);
    return $use{option}->takes_value ? $self->_with_values(\%use) : $self->_flag(\%use);
}

# The names that a long option may stand for: one, unless it is an ambiguous abbreviation.
sub _completions {
    my ($self, $name, $folded) = @_;
    my $options = $self->{options};
    return $folded if $options->{$folded} || !$Getopt::Long::autoabbrev || $name eq '';
    my @names    = sort grep { index($_, $folded) == 0 } keys %$options;
    my %distinct = map { ($options->{$_}{is_negated} ? 'no' : '') . $options->{$_}{name} => 1 } @names;
    return keys %distinct > 1 ? @names : $names[0] // $folded;
}

sub _put_back {
    my ($self, $use, $text) = @_;
    unshift @{ $self->{arguments} }, "$use->{starter}$text" if defined $text && $text ne '';
}

sub _unknown {
    my ($self, $word, $use) = @_;
    return 0 if $Getopt::Long::passthrough;
    $self->_put_back($use, $use->{rest});
    return $self->_reject($use->{name} eq '' ? "Missing option after $use->{starter}" : "Unknown option: $use->{given}");
}

sub _assign {
    my ($self, $use, @what) = @_;
    $self->_guarded(sub { $use->{option}->assign($use->{given}, @what) });
}

sub _flag {
    my ($self, $use) = @_;
    my $option = $use->{option};
    return $self->_reject("Option $use->{name} does not take an argument") if defined $use->{attached};
    $self->_put_back($use, $use->{rest});
    $self->_assign($use, undef, $option->{is_negated} ? 0 : 1, $option->{is_counter});
    return 1;
}

sub _looks_like_option {
    my ($self, $word) = @_;
    return $word eq '--' || $word =~ /\A(?:$self->{prefix})./s;
}

# Whether the next argument can serve as a value that need not be there.
sub _offers_value {
    my ($self, $option) = @_;
    my $next = $self->{arguments}[0] // return 0;
    return !$self->_looks_like_option($next) if $option->{type} eq 's';
    $next =~ s/\A[^=]*=//s if $option->{kind} eq '%';
    return $next =~ /\A(?:$NUMBER{ $option->{type} })\z/;
}

sub _with_values {
    my ($self, $use) = @_;
    my ($option, $arguments) = ($use->{option}, $self->{arguments});
    my $text = $use->{rest} // $use->{attached};
    my $is_empty = defined $text && $text eq '';
    if ($is_empty && $Getopt::Long::gnu_compat) {
        $self->_assign($use, undef, $option->{type} eq 's' ? '' : 0) if $option->{kind} ne '%';
        return 1 if $option->{kind} ne '%';
    }
    elsif ($is_empty || (!defined $text && !$self->_has_first_value($option))) {
        return $self->_reject("Option $use->{name} requires an argument") if $option->{min} > 0 || $option->{kind} eq '%';
        $self->_assign($use, undef, $option->absent_value, $option->{is_counter});
        return 1;
    }
    my $is_separate = !defined $text;
    $text = shift @$arguments if $is_separate;
    my $problem = $self->_take($use, $text);
    if (defined $problem) {
        unshift @$arguments, $text if $is_separate && $Getopt::Long::passthrough;
        $self->_put_back($use, $use->{rest}) if !$Getopt::Long::passthrough;
        return $self->_reject($problem);
    }
    $self->_further_values($use);
    return 1;
}

sub _has_first_value {
    my ($self, $option) = @_;
    return scalar @{ $self->{arguments} } if $option->{min} > 0 || $option->{kind} eq '%';
    return $self->_offers_value($option);
}

sub _further_values {
    my ($self, $use) = @_;
    my $option = $use->{option};
    delete $use->{rest};
    for (my $count = 1 ; $count < $option->{max} ; $count++) {
        my $is_offered = $self->_offers_value($option);
        last if !$is_offered && $count >= $option->{min};
        if (!$is_offered && !($option->{type} eq 's' && @{ $self->{arguments} })) {
            warn @{ $self->{arguments} }
                ? qq{Value "$self->{arguments}[0]" invalid for option $use->{name}\n}
                : "Insufficient arguments for option $use->{name}\n";
            $self->{errors}++;
            last;
        }
        $self->_take($use, shift @{ $self->{arguments} });
    }
}

# Checks one value and stores it. Returns the complaint if it will not do.
sub _take {
    my ($self, $use, $text) = @_;
    my $option = $use->{option};
    my ($type, $key) = ($option->{type});
    if ($option->{kind} eq '%') {
        ($key, $text) = $text =~ /\A([^=]*)=(.*)\z/s ? ($1, $2) : ($text, undef);
        return qq{Option $use->{name}, key "$key", requires a value} if !defined $text && $option->{min} > 0;
        $text //= $option->{default} // ($type eq 's' ? '' : 1);
    }
    if ($type ne 's') {
        my ($number, $tail) = $text =~ /\A($NUMBER{$type})(.*)\z/s;
        if (defined $number && ($tail eq '' || defined $use->{rest})) {
            $self->_put_back($use, $tail);
            $number =~ tr/_//d;
            $text = $type eq 'f' ? $number : $type eq 'o' && $number =~ /\A0/ ? oct $number : 0 + $number;
        }
        elsif ($option->{min} > 0 || defined $use->{attached}) {
            return qq{Value "$text" invalid for option $use->{name} ($NUMBER_NAME{$type} expected)};
        }
        else {
            $self->_put_back($use, $use->{rest});
            unshift @{ $self->{arguments} }, $text if !defined $use->{rest};
            $self->_assign($use, $key, $option->absent_value, $option->{is_counter});
            return;
        }
    }
    $self->_assign($use, $key, $text);
    return;
}

1;
