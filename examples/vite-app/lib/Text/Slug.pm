package Text::Slug;
use v5.36;
use Text::Stopwords qw(is_stopword);

sub slugify ($title, $separator = '-') {
    my @words = lc($title) =~ /\w+/g;
    return join $separator, grep { !is_stopword($_) } @words;
}

1;
