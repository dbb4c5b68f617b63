package Text::ParseWords;

use strict;
use warnings;
use Exporter ();

our $VERSION   = '3.31';
our @ISA       = ('Exporter');
our @EXPORT    = qw(shellwords quotewords nested_quotewords parse_line);
our @EXPORT_OK = qw(old_shellwords);

our $PERL_SINGLE_QUOTE;

sub _unquoted {
    my ($quote, $body) = @_;
    return $body =~ s/\\(.)/$1/gsr if $quote eq '"';
    return $PERL_SINGLE_QUOTE ? $body =~ s/\\([\\'])/$1/gr : $body;
}

# Returns nothing if a quote is left open. An empty last field is undefined.
sub parse_line {
    my ($delimiter, $keep, $line) = @_;
    return if !defined $line || $line eq '';
    $keep ||= '';
    my (@words, $word);
    until ($line =~ /\G\z/) {
        if ($line =~ /\G(?|(")((?>[^"\\]+|\\.)*+)"|(')((?>[^'\\]+|\\.)*+)')/gcs) {
            $word .= $keep ? "$1$2$1" : _unquoted($1, $2);
        }
        elsif ($line =~ /\G((?:[^"'\\]|\\.)*?)(?:\z|((?-s:$delimiter))|(?!\G)(?=["']))/gcs) {
            my ($plain, $found) = ($1, $2);
            return if $plain eq '' && !length $found;
            $word .= $keep ? $plain : $plain =~ s/\\(.)/$1/gsr;
            next if !length $found;
            push @words, $word, $keep eq 'delimiters' ? $found : ();
            undef $word;
        }
        else {
            return;
        }
    }
    return (@words, $word);
}

sub nested_quotewords {
    my ($delimiter, $keep, @lines) = @_;
    my @lists;
    for my $line (@lines) {
        push @lists, [ parse_line($delimiter, $keep, $line) ];
        return if !@{ $lists[-1] } && length $line;
    }
    return @lists;
}

sub quotewords {
    my @words = map { @$_ } nested_quotewords(@_);
    return @words;
}

sub shellwords {
    my @lists = nested_quotewords('\s+', 0, map { s/\A\s+//r } grep { defined } @_);
    my @words = grep { defined } map { @$_ } @lists;
    return @words;
}

sub old_shellwords {
    my $line = @_ ? join '', @_ : $_;
    local $PERL_SINGLE_QUOTE = 1;
    return shellwords($line =~ s/(?<!\\)((?:\\\\)*)\\\z/$1/r);
}

1;
