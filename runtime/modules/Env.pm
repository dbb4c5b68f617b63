# pl2js: last resort
package Env;

use strict;
use warnings;

our $VERSION = '1.05';

sub import {
    my (undef, @names) = @_;
    my $package = caller;
    for (@names ? @names : keys %ENV) {
        my ($sigil, $name) = /\A([\$\@]?)([A-Za-z_]\w*)\z/ or next;
        no strict 'refs';
        my $variable = "${package}::$name";
        # Assigning to the glob from here is what lets `use strict` accept the variable.
        if ($sigil eq '@') { tie @$variable, 'Env::Array', $name; *$variable = \@$variable }
        else               { tie $$variable, 'Env', $name; *$variable = \$$variable }
    }
}

sub TIESCALAR { my ($class, $name) = @_; bless \$name, $class }
sub FETCH     { $ENV{ ${ $_[0] } } }

sub STORE {
    my ($name, $value) = @_;
    defined $value ? $ENV{$$name} = $value : delete $ENV{$$name};
}

package Env::Array;

use Tie::Array ();

our @ISA = ('Tie::Array');

sub _items { split /:/, $ENV{ ${ $_[0] } } // '', -1 }

sub _edit {
    my ($self, $change) = @_;
    my @items = $self->_items;
    my @result = $change->(\@items);
    $ENV{$$self} = join ':', map { $_ // '' } @items;
    return wantarray ? @result : $result[-1];
}

sub TIEARRAY  { my ($class, $name) = @_; bless \$name, $class }
sub FETCHSIZE { scalar(my @items = $_[0]->_items) }
sub FETCH     { ($_[0]->_items)[ $_[1] ] }
sub EXISTS    { $_[1] < $_[0]->FETCHSIZE }
sub STORESIZE { my ($self, $size) = @_;          $self->_edit(sub { $#{ $_[0] } = $size - 1 }) }
sub STORE     { my ($self, $index, $value) = @_; $self->_edit(sub { $_[0][$index] = $value }) }
sub DELETE    { my ($self, $index) = @_;         $self->_edit(sub { delete $_[0][$index] }) }

sub SPLICE {
    my ($self, $offset, $length, @new) = @_;
    $self->_edit(sub { splice @{ $_[0] }, $offset // 0, $length // scalar @{ $_[0] }, @new });
}

1;
