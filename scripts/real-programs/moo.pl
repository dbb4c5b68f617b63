use strict;
use warnings;

package Comparable {
    use Moo::Role;
    requires 'size';
    sub bigger_than { $_[0]->size > $_[1]->size }
    around describe => sub { my ($inner, $self) = (shift, shift); '[' . $self->$inner(@_) . ']' };
}

package Box {
    use Moo;
    has name  => (is => 'ro', required => 1);
    has width => (is => 'rw', default => 2, isa => sub { die "not a number\n" unless $_[0] =~ /^\d+$/ }, trigger => 1);
    has label => (is => 'lazy', predicate => 1, clearer => 1);
    has tags  => (is => 'ro', default => sub { [] }, coerce => sub { ref $_[0] ? $_[0] : [ split /,/, $_[0] ] });
    has owner => (is => 'rw', weak_ref => 1, handles => { owner_name => 'name' });
    sub _build_label   { ucfirst shift->name }
    sub _trigger_width { print "width is now $_[1]\n" }
    sub size           { $_[0]->width**2 }
    sub describe       { $_[0]->label . ' of ' . $_[0]->size }
    sub BUILD          { print "built $_[0]{name}\n" }
    sub DEMOLISH       { print "gone $_[0]{name}\n" }
    with 'Comparable';
}

package Crate {
    use Moo;
    extends 'Box';
    has '+width' => (default => 10);
    before size => sub { print "measuring\n" };
}

my $crate = Crate->new(name => 'crate', tags => 'wood,heavy');
my $box = Box->new({ name => 'box', width => 3, owner => $crate });
print $box->has_label ? "early\n" : "lazy\n";
print $_->describe, "\n" for $box, $crate;
print "@{ $crate->tags } ", $box->owner_name, " ", ($crate->bigger_than($box) ? 'bigger' : 'smaller'), "\n";
print $crate->does('Comparable') ? "does\n" : "does not\n";
eval { $box->width('wide') } or print $@;
eval { Box->new } or print $@ =~ s/ at .*//sr, "\n";
undef $crate;
print defined $box->owner ? "kept\n" : "released\n";
undef $box;
