package Filter::Simple;
use strict;
use Carp ();
use Filter::Util::Call ();

our $VERSION = '0.96';
our @EXPORT  = qw(FILTER FILTER_ONLY);
our ( $placeholder, @components );

sub import {
    my ( undef, @arguments ) = @_;
    my $owner = caller;
    return _install( $owner, @arguments ) if @arguments;
    no strict 'refs';
    *{"${owner}::$_"} = \&$_ for @EXPORT;
}

sub unimport { Filter::Util::Call::filter_del() }

sub FILTER (&;$) { _install( scalar caller, @_ ) }

sub FILTER_ONLY {
    my @filters;
    while ( @_ > 1 ) {
        my ( $part, $filter ) = splice @_, 0, 2;
        $part =~ /^(?:all|(?:code|executable)(?:_no_comments)?|quotelike|string|regex)\z/
          or Carp::croak("Unknown selector: $part");
        ref $filter eq 'CODE' or Carp::croak("Filter for $part is not a subroutine reference");
        push @filters, [ $part, $filter ];
    }
    _install( scalar caller, sub { for my $each (@filters) { _filter_part( @$each, @_ ) } }, @_ );
}

# Gives the module an `import` that adds the filter, and then does what its own `import` did.
sub _install {
    my ( $owner, $filter, $terminator ) = @_;
    $terminator = $terminator->{terminator} if ref $terminator eq 'HASH';
    $terminator //= qr/^(?:\s*no\s+\Q$owner\E\s*;[ \t]*(?:#.*)?|__(?:END|DATA)__\r?)$/;
    no strict 'refs';
    my $own_import = *{"${owner}::import"}{CODE};
    *{"${owner}::unimport"} = sub { Filter::Util::Call::filter_del() };
    *{"${owner}::import"}   = sub {
        my @arguments = @_;
        Filter::Util::Call::filter_add( sub { _filter_section( $filter, $terminator, @arguments ) } );
        goto &$own_import if $own_import;
        $owner->export_to_level( 1, @_ ) if $owner->isa('Exporter');
    };
}

sub _filter_section {
    my ( $filter, $terminator, @arguments ) = @_;
    my ( $section, $last_line ) = ( '', '' );
    while ( Filter::Util::Call::filter_read() > 0 ) {
        if ( $terminator && /$terminator/ ) { $last_line = $_; last }
        $section .= $_;
        $_ = '';
    }
    $_ = $section;
    $filter->(@arguments) if length;
    $_ .= $last_line;
    Filter::Util::Call::filter_del();
    return length;
}

# Cuts source text into pieces, each [kind, text, parts of a quotelike].
sub _pieces {
    my ($source) = @_;
    require Text::Balanced;
    my @pieces;
    pos($source) = 0;
    while ( ( my $start = pos $source ) < length $source ) {
        my ( $kind, @parts ) = 'code';
        if    ( $source =~ /\G^(?:=[a-zA-Z].*?(?:^=cut\b[^\n]*\n?|\z)|__(?:END|DATA)__\b.*)/gcms ) { $kind = 'text' }
        elsif ( $source =~ /\G#.*/gc )                                                            { $kind = 'comment' }
        elsif ( $source =~ /\G(?:\s+|(?:\$#?|[\@%&]|->|\bsub\s+)[\w:]+|\$[^\s\w{\$]|\w+\s*=>|\{\w+\})/gc ) { }
        elsif ( _starts_quotelike( \$source ) and ( @parts = Text::Balanced::extract_quotelike( $source, '' ) )[0] ) {
            $kind = 'quotelike';
            push @pieces, [ $kind, $parts[0], @parts[ 3 .. 10 ] ];
            next;
        }
        else { pos($source) = $start; $source =~ /\G(?:\w+|.)/gcs }
        push @pieces, [ $kind, substr $source, $start, pos($source) - $start ];
    }
    return @pieces;
}

# A slash after a term divides.
sub _starts_quotelike {
    my ($source) = @_;
    return $$source =~ /\G(?=["'`]|<<["'A-Za-z_]|(?:q[qwrx]?|[msy]|tr)\b)/ if $$source !~ m{\G(?=/)};
    return substr( $$source, 0, pos $$source ) !~ m{(?:[\$\@]\w+|[\d)\]\}/])\s*\z};
}

sub _filter_part {
    my ( $part, $filter, @arguments ) = @_;
    return $filter->(@arguments) if $part eq 'all';
    my @pieces = _pieces($_);
    return _filter_around( $part, $filter, \@pieces, @arguments ) if $part =~ /^(?:code|executable)/;
    for my $piece ( grep { $_->[0] eq 'quotelike' } @pieces ) {
        if ( $part eq 'quotelike' ) { $filter->(@arguments) for $piece->[1]; next }
        my ( undef, $whole, $operator, $open, $first, $close, $reopen, $second, @rest ) = @$piece;
        my $is_pattern = $operator =~ /^(?:qr|m|s)\z/ || $operator eq '' && $open eq '/';
        my @chosen = $part eq 'regex' ? ( $is_pattern ? \$first : () ) : $is_pattern ? () : \$first;
        push @chosen, \$second if $part eq 'string' && $operator =~ /^(?:s|y|tr)\z/;
        for my $text (@chosen) { $filter->(@arguments) for $$text }
        if ( $operator eq '<<' ) { $piece->[1] = "<<$open\n$first$close\n"; next }
        $reopen = '' if $open !~ /[[({<]/;
        $piece->[1] = join '', $operator, $open =~ /\w/ ? ' ' : (), $open, $first, $close, $reopen, $second, @rest;
    }
    $_ = join '', map $_->[1], @pieces;
}

# Filters the whole text, with a placeholder for each piece that the filter must not see.
sub _filter_around {
    my ( $part, $filter, $pieces, @arguments ) = @_;
    my %hidden = ( text => 1, quotelike => scalar( $part =~ /^code/ ), comment => scalar( $part =~ /no_comments/ ) );
    local $placeholder = qr/\Q$;\E(.{4})\Q$;\E/s;
    local @components;
    $_ = join '', map { $hidden{ $_->[0] } ? $; . pack( 'N', push( @components, $_->[1] ) - 1 ) . $; : $_->[1] } @$pieces;
    $filter->(@arguments);
    s/$placeholder/$components[ unpack 'N', $1 ]/g;
}

1;
