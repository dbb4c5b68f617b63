# Everyday constructs, compiled and run when the package is built, to fill V8's code cache.
# It is long enough to go through the compile cache.
use strict;
use warnings;

package Sample;

use Carp qw(croak);
use Exporter 'import';
use Scalar::Util qw(blessed);
use constant { LIMIT => 3, NAME => 'sample' };
use vars qw($VERSION @EXPORT_OK %table);

$VERSION   = '1.00';
@EXPORT_OK = qw(describe);
our @ISA = ();

%table = (
    0x01 => { Name => 'One', Values => [ 1 .. 3 ], Shift => -1 },
    Rest => [qw(a b c d e f g h i j k l m n o p q r s t u v w x y z A B C D E F G H I J K L M N O P Q R S T U V)],
);

sub describe($);

sub new {
    my ($class, %fields) = @_;
    return bless { %fields, items => [] }, ref $class || $class;
}

sub size { $_[0]{size} }

sub add {
    my $self = shift;
    croak 'not an object' unless blessed $self;
    push @{ $self->{items} }, @_ or die "nothing added";
    return wantarray ? @{ $self->{items} } : $self;
}

sub describe($) {
    my ($first, @rest) = @{ $_[0] };
    my $text = sprintf '%5.2f %s %d', $first / 2, join(',', @rest), scalar @rest;
    $text .= ' ' x 2 . substr($text, 0, index $text, '.') if length $text > 1;
    $text =~ tr/a-z/A-Z/;
    return $text =~ /^\s*(\d+)\.(\d*)/ ? "$1 and $2" : undef;
}

sub fibonacci {
    my $n = shift;
    return $n < 2 ? $n : fibonacci($n - 1) + fibonacci($n - 2);
}

package main;

Sample->import('describe');

my $scale = shift // 1;
my (%seen, @lines);
for my $word (sort { $a cmp $b } map { lc } grep { /\w+/ } split ' ', 'one two three') {
    next unless defined $word && !exists $seen{$word};
    $seen{$word} += length $word;
    (my $copy = $word) =~ s/e$/E/;
    if    ($copy eq 'onE') { push @lines, "$copy: $seen{$word}\n" }
    elsif ($1)             { last }
    else                   { unshift @lines, <<"END" }
$copy @lines[0 .. $#lines]
END
}

my ($count, $total) = (0, 0.5);
while ($count < Sample::LIMIT) {
    $count++;
    local $_ = eval { Sample->new(size => $count)->add(1 .. $count) } or die $@;
    $total += $_->size * $scale % 7 - int(abs($total) ** 2) + (($count << 2 | 1) & 0xff);
}
for (my $index = 0; $index <= $#lines; ++$index) {
    $lines[$index] =~ s/(\w+)/\u$1/g unless $index % 2;
}

my @numbers = map { Sample::fibonacci($_) } reverse 1 .. 4;
@numbers[ 0, 1 ] = @numbers[ 1, 0 ];
my $counter = do { my $next = 0; sub { return $next++ } };
$seen{ $counter->() }{$_} ||= [] foreach keys %Sample::table;
delete $seen{one};
while (my ($key, $value) = each %seen) { $total++ if ref $value eq 'HASH' and $key ne '' }
my $made = eval 'sub { my %options = @_; $options{by} + $total }' or die $@;

OUTER: for my $row (0 .. 2) {
    my @cells = (0) x 3;
    until (@cells == 0) { next OUTER if pop(@cells) > $row }
    $seen{total} = ($seen{total} // 0) + (sort { $b <=> $a } values %{ { $row => 1 } })[0];
}

my $record = "Key-1: value \x01 (two)\r\n";
my ($name, $rest) = $record =~ /^([-\w]+)\s*(?:[:=]|is\b)\s*(.*?)\s*$/is;
$rest =~ s/([\x00-\x1f"\\])/sprintf '%.4x', ord $1/ge;
$rest =~ s/(?<!\\)\((?=\w{2,})|\Q$name\E[^)]?//;
my $word = qr/[A-Z][a-z]*/;
while ($record =~ /\G($word|\d+|.)/gc) { $total += pos $record }
($name, $rest) = (ucfirst lc $name, uc join '', (split /[\s,]+/, $rest)[ 0, -1 ]);

sub Sample::DESTROY { }
sub scoped {
    local ($_, $/, $SIG{__WARN__}) = @_;
    no strict 'refs';
    my $class = caller;
    return unless defined &{"Sample::$_"} and UNIVERSAL::isa(Sample->new, 'Sample') and Sample->can($_);
    return \%{"${class}::table"};
}
scoped('new');
splice @numbers, 1, 1, hex('ff'), oct('17'), chr 65 if -f __FILE__ and -s _;
eval "require Sample::Missing; $count > 1" or eval { die { code => $@ } };

open my $source, '<', __FILE__ or die "Cannot read: $!";
while (my $line = <$source>) {
    chomp $line;
    last if $line !~ /^#/;
}
close $source;

print '' x length describe([ @numbers, $made->(by => 1), unpack 'nC', pack 'nC', 1, 2 ]);
printf '%.0s', $total;
