package diagnostics;
# pl2js: always ours
use strict;
use Carp ();

our $VERSION = '1.39';

# The explanations are perl's own, read from perldiag.pod if an installed perl's library is in @INC.
my ( $entries, %numbers, %explained, %previous, $was_warning );

sub _read_entries {
    my ($path) = grep -f, map "$_/pod/perldiag.pod", grep !ref, @INC;
    local ( $/, $., $! );
    defined $path && open my $pod, '<', $path or return [];
    my ( undef, @items ) = split /^=item\s+/m, <$pod>;
    my ( @entries, $text );
    for my $item ( reverse @items ) {
        my ( $heading, $body ) = split /\n\n/, $item =~ s/[A-Z]<<\s+(.*?)\s+>>|[A-Z]<(.*?)>/$1 \/\/ $2/gesr, 2;
        $text = $body =~ s/\s*(?:^=\w.*)?\z/\n/msr =~ s/^/    /gmr if $body =~ /\S/;
        my @fixed = split /%[-#.\d]*l*[a-zA-Z]/, $heading =~ s/\n/ /gr, -1;
        push @entries, { weight => length join( '', @fixed ), pattern => join( '.*?', map quotemeta, @fixed ), text => $text };
    }
    return [ sort { $b->{weight} <=> $a->{weight} } grep $_->{weight} > 3, @entries ];
}

# Prints a message of perl's with its explanation, which is given once. False for any other message.
sub _explain {
    my ($message) = @_;
    return 0 if ref $message;
    return 1 if $explained{$message};
    my $line = $message =~ s/\.?\n+\z//r;
    for my $entry ( @{ $entries //= _read_entries() } ) {
        next if $line !~ /^$entry->{pattern}(?: at .*)?\z/s;
        my $is_new = !$numbers{ $entry->{text} };
        $numbers{ $entry->{text} } = 1 + keys %numbers if $is_new;
        print STDERR "$line (#$numbers{ $entry->{text} })\n", $is_new ? "$entry->{text}    \n" : ();
        return $explained{$message} = 1;
    }
    return 0;
}

sub _on_warning {
    my ($message) = @_;
    if    ( ref $previous{__WARN__} ) { _explain($message); $previous{__WARN__}->($message) }
    elsif ( !_explain($message) )     { print STDERR $message }
}

sub _on_death {
    my ($exception) = @_;
    $previous{__DIE__}->($exception) if ref $previous{__DIE__};
    return if $^S // 1 or ref $exception;
    _explain($exception);
    my $trace = Carp::longmess('') =~ s/^.*\n//r;
    die "Uncaught exception from user code:\n\t" . $exception =~ s/\n(?=.)/\n\t/gr . $trace;
}

sub enable {
    return if %previous;
    %previous = map { ( $_ => $SIG{$_} ) } qw(__WARN__ __DIE__);
    ( $was_warning, $^W ) = ( $^W, 1 );
    @SIG{qw(__WARN__ __DIE__)} = ( \&_on_warning, \&_on_death );
}

sub disable {
    return if !%previous;
    @SIG{ keys %previous } = values %previous;
    ( $^W, %previous ) = $was_warning;
}

sub import { enable() }

1;
