package Symbol;
use Exporter ();

our $VERSION   = '1.09';
our @ISA       = 'Exporter';
our @EXPORT    = qw(gensym ungensym qualify qualify_to_ref);
our @EXPORT_OK = qw(delete_package geniosym);

my $generated = 0;

sub gensym () {
    my $name = 'GEN' . $generated++;
    my $glob = \*{"Symbol::$name"};
    delete $Symbol::{$name};
    return $glob;
}

# Selecting a glob gives it a handle.
sub geniosym () {
    my $glob = gensym;
    select select $glob;
    return *$glob{IO};
}

sub ungensym ($) { }

sub qualify ($;$) {
    my ( $name, $package ) = @_;
    return $name if ref $name || $name =~ /::|'/;
    $name =~ s/^\^([A-Za-z])/chr( 64 ^ ord uc $1 )/e;
    return "main::$name" if $name =~ /^[^A-Za-z]|^(?:ARGV|ARGVOUT|ENV|INC|SIG|STDERR|STDIN|STDOUT)\z/;
    return ( @_ > 1 ? $package : caller ) . "::$name";
}

sub qualify_to_ref ($;$) {
    return \*{ qualify $_[0], @_ > 1 ? $_[1] : scalar caller };
}

sub delete_package ($) {
    my ( $outer, $inner ) = "main::$_[0]" =~ s/(?:::)?\z/::/r =~ /^(.*::)(\w+::)\z/ or return;
    return if !exists ${$outer}{$inner};
    undef *{"$outer$inner$_"} for keys %{"$outer$inner"};
    %{"$outer$inner"} = ();
    delete ${$outer}{$inner};
}

1;
