# Calling JavaScript: objects, exceptions and promises.
use v5.36;
use JS;
binmode STDOUT, ':utf8';

my $won = JS::global('Intl')->{NumberFormat}
    ->new('ko-KR', { style => 'currency', currency => 'KRW' });
say $won->format(1234567);

eval { JS::global('BigInt')->('camel') };
print "caught $@";

JS::global('Promise')
    ->new(sub ($resolve, @) { JS::global('setTimeout')->($resolve, 500, 42) })
    ->then(sub ($answer) { say "half a second later: $answer" });
