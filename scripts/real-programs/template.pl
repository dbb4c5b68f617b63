use strict;
use warnings;
use Template;

my $text = <<'END';
[% BLOCK row %]| [% name | upper | format('%-8s') %] | [% price * count %] |[% END -%]
[% MACRO plural(n) GET n == 1 ? 'item' : 'items' -%]
[% title | html %]: [% stock.size %] [% plural(stock.size) %]
[% FOREACH item IN stock.sort('name') -%]
[% loop.count %]. [% INCLUDE row name = item.name, price = item.price, count = item.count %][% ' (last)' IF loop.last %]
[% END -%]
[% SWITCH mode %][% CASE 'a' %]first[% CASE %]other[% END %] [% greet('you') %]
[% TRY %][% THROW empty 'no stock' %][% CATCH %]caught [% error.type %]: [% error.info %][% END %]
[% words = title.split(' '); words.reverse.join('-') %] [% 'a&b c' | uri %] [% FILTER repeat(2) %]ab[% END %]
END

my @stock = map { { name => $_->[0], price => $_->[1], count => $_->[2] } } [ 'pear', 1.5, 4 ], [ 'apple', 0.25, 10 ];
my $template = Template->new or die Template->error;
my %variables = (title => 'Fruit & <veg>', stock => \@stock, mode => 'b', greet => sub { "hello $_[0]" });
$template->process(\$text, \%variables) or die $template->error;
$template->process(\'[% IF %]') or print $template->error, "\n";
