# pl2js: last resort
package Benchmark;

use strict;
use warnings;

# It stands first, so that the code being timed sees none of this file's variables.
sub _evaluate { no strict; no warnings; eval shift }

use Carp 'croak';
use Exporter   ();
use List::Util ();

our $VERSION     = '1.23';
our @ISA         = ('Exporter');
our @EXPORT      = qw(timeit timethis timethese timediff timestr);
our @EXPORT_OK   = qw(timesum cmpthese countit clearcache clearallcache disablecache enablecache);
our %EXPORT_TAGS = (all => [ @EXPORT, @EXPORT_OK ]);

our ($Debug, $Min_Count, $Min_CPU, $Default_Format, $Default_Style, $Do_Cache, %Cache) = (0, 4, 0.4, '5.2f', 'auto', 0);

my $clock = sub {time};

sub import {
    my ($class, @names) = @_;
    if (grep { $_ eq ':hireswallclock' } @names) {
        require Time::HiRes;
        $clock = \&Time::HiRes::time;
    }
    $class->export_to_level(1, $class, grep { $_ ne ':hireswallclock' } @names);
}

sub new { bless [ $clock->(), times, $_[1] // 0 ] }

sub debug { $Debug = $_[1] != 0 }
sub real  { $_[0][0] }
sub cpu_p { $_[0][1] + $_[0][2] }
sub cpu_c { $_[0][3] + $_[0][4] }
sub cpu_a { $_[0]->cpu_p + $_[0]->cpu_c }
sub iters { $_[0][5] }

# The processor time that a style shows.
sub elapsed {
    my ($self, $style) = (@_, '');
    return $style eq 'nop' ? $self->cpu_c : $style eq 'noc' ? $self->cpu_p : $self->cpu_a;
}

sub clearcache    { delete @Cache{ "$_[0]c", "$_[0]s" } }
sub clearallcache { %Cache    = () }
sub enablecache   { $Do_Cache = 1 }
sub disablecache  { $Do_Cache = 0 }

sub timediff {
    die "usage: \$result_diff = timediff(\$result1, \$result2);\n" if @_ != 2 || grep { !ref } @_;
    my @difference = map { $_[0][$_] - $_[1][$_] } 0 .. $#{ $_[0] };
    @difference[ 1, 2 ] = (0, 0) if $difference[1] + $difference[2] < 0;
    return bless \@difference;
}

sub timesum {
    die "usage: \$sum = timesum(\$result1, \$result2);\n" if @_ != 2 || grep { !ref } @_;
    return bless [ map { $_[0][$_] + $_[1][$_] } 0 .. $#{ $_[0] } ];
}

sub timestr {
    my ($times, $style, $format) = @_;
    die "usage: \$formatted_result = timestr(\$result1);\n" if !ref $times;
    my ($real, $user, $system, $child_user, $child_system, $count) = @$times;
    $style ||= $Default_Style;
    return '' if $style eq 'none';
    $style = $times->cpu_c > 0 ? 'all' : 'noc' if $style eq 'auto';
    my $seconds = '%' . ($format // $Default_Format);
    my ($parts, @values) =
          $style eq 'noc' ? ("$seconds usr + $seconds sys",   $user,       $system)
        : $style eq 'nop' ? ("$seconds cusr + $seconds csys", $child_user, $child_system)
        :   ("$seconds usr $seconds sys + $seconds cusr $seconds csys", $user, $system, $child_user, $child_system);
    my $total = $times->elapsed($style);
    my $text  = sprintf "%2g wallclock secs ($parts = $seconds CPU)", $real, @values, $total;
    return $count && $total ? sprintf "%s @ $seconds/s (n=%s)", $text, $count / $total, $count : $text;
}

# A sub that runs the code so many times. A string is compiled in the package that called this module.
sub _loop {
    my ($code) = @_;
    return sub { for (1 .. $_[0]) { local $_; $code->() } } if ref $code;
    my $depth = 0;
    $depth++ while caller($depth) eq __PACKAGE__;
    return _evaluate('package ' . caller($depth) . "; sub { for (1 .. shift) { local \$_; $code\n} }")
        || croak("runloop unable to compile '$code': $@");
}

sub _measure {
    my ($loop, $count) = @_;
    my $start = Benchmark->new;
    $loop->($count);
    return timediff(Benchmark->new($count), $start);
}

sub _empty_loop {
    my ($count, $code) = @_;
    my $key = $count . (ref $code ? 'c' : 's');
    return $Cache{$key} if $Do_Cache && $Cache{$key};
    my $times = _measure(_loop(ref $code ? sub { } : ''), $count);
    $times->[5] = 0;
    return $Cache{$key} = $times;
}

sub timeit {
    my ($count, $code) = @_;
    die "usage: \$result = timeit(\$count, 'code' );        or\n       \$result = timeit(\$count, sub { code } );\n" if @_ != 2;
    croak("negative loopcount $count") if $count < 0;
    return timediff(_measure(_loop($code), $count), _empty_loop($count, $code));
}

sub countit {
    my ($seconds, $code) = @_;
    $seconds = abs($seconds) || 3;
    die "countit($seconds, ...): timelimit cannot be less than 0.1.\n" if $seconds < 0.1;
    my ($total, $spent, $count) = (bless([ (0) x 6 ]), 0, 1);
    my $loop = _loop($code);
    # Code that costs no more than the empty loop would never reach the limit, so the loop's own time counts in the end.
    while ($total->cpu_p < $seconds) {
        my $round = _measure($loop, $count);
        $spent += $round->cpu_p;
        $total = timesum($total, $spent > 4 * $seconds ? $round : timediff($round, _empty_loop($count, $code)));
        $count *= 2 if $round->cpu_p < $seconds / 4;
    }
    return $total;
}

sub timethis {
    my ($count, $code, $title, $style) = @_;
    croak("non-integer loopcount $count, stopped") if $count > 0 && $count != int $count;
    my $times = $count > 0 ? timeit($count, $code) : countit($count, $code);
    $title //= $count > 0 ? "timethis $count" : 'timethis for ' . (-$count || 3);
    local $| = 1;
    printf "%10s: %s\n", $title, timestr($times, $style) if ($style // '') ne 'none';
    print ' ' x 12, "(warning: too few iterations for a reliable count)\n"
        if $times->iters < $Min_Count || $times->real < 1 && $times->iters < 1000 || $times->cpu_a < $Min_CPU;
    return $times;
}

sub timethese {
    my ($count, $codes, $style) = @_;
    die "usage: timethese(\$count, { Name1 => 'code1', ... });        or\n       timethese(\$count, { Name1 => sub { code1 }, ... });\n"
        if ref $codes ne 'HASH';
    my @names = sort keys %$codes;
    my $list  = join ', ', @names;
    my $plan  = $count > 0 ? "timing $count iterations of $list" : "running $list for at least " . (-$count || 3) . ' CPU seconds';
    print "Benchmark: $plan...\n" if ($style // '') ne 'none';
    return { map { $_ => timethis($count, $codes->{$_}, $_, $style) } @names };
}

sub _figure {
    my ($value) = @_;
    my $digits = grep { $value < $_ } 100, 10, 1;
    return $value < 0.1 ? sprintf('%.2e', $value) : sprintf '%.*f', $digits, $value;
}

# The columns of percentages are widened towards one width, as far as a line of 80 allows.
sub _print_chart {
    my @rows   = @_;
    my @widths = map { my $column = $_; List::Util::max(map { length $_->[$column] } @rows) } 0 .. $#{ $rows[0] };
    my @shares = 2 .. $#widths;
    while (List::Util::sum(@widths, $#widths) < 80) {
        my ($narrowest) = sort { $widths[$a] <=> $widths[$b] } @shares;
        last if $widths[$narrowest] == List::Util::max(@widths[@shares]);
        $widths[$narrowest]++;
    }
    $widths[0] *= -1;
    printf join(' ', map {"%${_}s"} @widths) . "\n", @$_ for @rows;
}

sub cmpthese {
    my $style   = (ref $_[0] eq 'HASH' ? $_[1] : $_[2]) // '';
    my $results = ref $_[0] eq 'HASH' ? $_[0] : timethese(@_[ 0, 1 ], $style || 'none');
    my %rate    = map { $_ => $results->{$_}->iters / ($results->{$_}->elapsed($style) + 1e-15) } keys %$results;
    my @names   = sort { $rate{$a} <=> $rate{$b} || $a cmp $b } keys %rate;
    my $as_rate = !@names || $rate{ $names[ $#names / 2 ] } > 1;
    my @rows    = [ '', $as_rate ? 'Rate' : 's/iter', @names ];
    for my $name (@names) {
        my @shares = map { $_ eq $name ? '--' : sprintf '%.0f%%', 100 * $rate{$name} / $rate{$_} - 100 } @names;
        push @rows, [ $name, $as_rate ? _figure($rate{$name}) . '/s' : _figure(1 / $rate{$name}), @shares ];
    }
    _print_chart(@rows) if @names && $style ne 'none';
    return \@rows;
}

1;
