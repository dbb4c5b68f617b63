# pl2js: last resort
package Class::Struct;

use strict;
use warnings;
use warnings::register;
use Carp qw(confess croak);
use Exporter ();

our $VERSION = '0.66';
our @ISA     = ('Exporter');
our @EXPORT  = ('struct');

sub import {
    my ($class, @arguments) = @_;
    return _define(scalar caller, @arguments) if @arguments > 1;
    $class->export_to_level(1, $class, @EXPORT);
}

sub struct { _define(scalar caller, @_) }

# It would show the generated source, and the methods here are closures.
sub printem { }

my %CONTAINERS = ('@' => [ 'ARRAY', 'array' ], '%' => [ 'HASH', 'hash' ]);

# What `new` stores for an element, or nothing.
sub _initial {
    my ($name, $type, $value) = @_;
    return $value if $type eq '$';
    if (my ($kind, $noun) = @{ $CONTAINERS{$type} // [] }) {
        croak("Initializer for $name must be $noun reference") if defined $value && ref $value ne $kind;
        return $value // ($type eq '@' ? [] : {});
    }
    return                     if !defined $value;
    return $type->new(%$value) if ref $value eq 'HASH';
    return $value              if UNIVERSAL::isa($value, $type);
    croak("Initializer for $name must be hash or $type reference");
}

# `$slot` gives a reference to the element of an object.
sub _accessor {
    my ($name, $type, $by_reference, $slot) = @_;
    my ($kind) = @{ $CONTAINERS{$type} // [] };
    return sub {
        my $self  = shift;
        my $place = $slot->($self);
        if ($kind) {
            return $$place if !@_;
            if (@_ == 1 && ref $_[0] eq $kind) { $$place = shift; return $self }
            $place = $type eq '@' ? \$$place->[shift] : \$$place->{ +shift } if @_ > 1 || $by_reference;
            return $type eq '@' ? $$place->[shift] : $$place->{ +shift }     if $place == $slot->($self);
        }
        elsif (@_ && $type ne '$' && !UNIVERSAL::isa($_[0], $type)) { croak("$name argument is wrong class") }
        croak("Too many args to $name") if @_ > 1;
        $$place = shift                 if @_;
        return $by_reference ? $place : $$place;
    };
}

sub _define {
    my ($class, @list) = @_;
    my $layout = ref $list[1];
    if ($layout eq 'ARRAY' || $layout eq 'HASH') {
        confess('struct usage error') if @list > 2;
        ($class, @list) = ($list[0], $layout eq 'HASH' ? %{ $list[1] } : @{ $list[1] });
    }
    confess('struct usage error') if @list % 2;
    no strict 'refs';
    croak('struct class cannot be a subclass (@ISA not allowed)') if @{"${class}::ISA"};
    croak("function 'new' already defined in package $class")     if defined &{"${class}::new"};

    my @elements;
    while (my ($name, $declared) = splice @list, 0, 2) {
        my ($star, $type) = $declared =~ /\A(\*?)([\$\@%]|\w+(?:::\w+)*)\z/ or croak("'$declared' is not a valid struct element type");
        my $index = @elements;
        my $slot  = $layout eq 'HASH' ? sub { \$_[0]{"${class}::$name"} } : sub { \$_[0][$index] };
        push @elements, [ $name, $type, $slot ];
        if (defined &{"${class}::$name"}) { warnings::warnif("function '$name' already defined, overrides struct accessor method") }
        else                              { *{"${class}::$name"} = _accessor($name, $type, $star, $slot) }
    }
    *{"${class}::new"} = sub {
        my ($subclass, %given) = @_;
        my $self = $layout eq 'HASH' ? {} : [];
        for (@elements) {
            my ($name, $type, $slot) = @$_;
            ${ $slot->($self) } = $_ for _initial($name, $type, $given{$name});
        }
        return bless $self, $subclass // $class;
    };
    return;
}

1;
