package Text::Stopwords;
use v5.36;
use Exporter 'import';
our @EXPORT_OK = qw(is_stopword);

my %stopwords = map { $_ => 1 } qw(a an and of the);

sub is_stopword ($word) { $stopwords{$word} }

1;
