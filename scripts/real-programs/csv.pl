use strict;
use warnings;
use Text::CSV_PP;

my $text = qq{name,note,count\n"Smith, J","says ""hi""\non two lines",3\nplain,,0\n};
my $csv = Text::CSV_PP->new({ binary => 1, eol => "\n", blank_is_undef => 1 });
open my $in, '<', \$text or die $!;
$csv->column_names($csv->getline($in));
while (my $row = $csv->getline_hr($in)) {
    print join('|', map { "$_=" . ($row->{$_} // 'undef') } sort keys %$row), "\n";
    $csv->print(\*STDOUT, [ @$row{qw(count name note)} ]);
}
$csv->parse('a,"b') or print join(' ', ($csv->error_diag)[ 0, 1 ]), "\n";
print scalar @{ Text::CSV_PP::csv(in => \$text, headers => 'auto') }, " rows\n";
