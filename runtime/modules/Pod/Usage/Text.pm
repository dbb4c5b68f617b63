# POD as plain text, laid out as Pod::Text does it.
package Pod::Usage::Text;

use strict;
use warnings;

my %ENTITIES = (lt => 60, gt => 62, verbar => 124, sol => 47, amp => 38, quot => 34, apos => 39, lchevron => 171, rchevron => 187);
@ENTITIES{
    qw(nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3 acute micro para
        middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute
        Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml
        Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml
        eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml)
} = 160 .. 255;

# Code that is plain to see as code: quoted already, a variable, a call or a number.
my $NAME    = qr/[\w:']+/;
my $EVIDENT = join '|',
    qr/".*"|['`].*'|`.*`/,
    qr/(?:[\$\@%&*]+#?$NAME|\$+[#^]?\S)(?:\[.*\]|\{.*\})?/,
    qr/[\$\@%&*]*$NAME(?:->)?\( *[^ ,] *\)/,
    qr/0x[[:xdigit:]]+|[-+]?\.?\d[\d.]*(?:e[-+]?\d+)?/i;

# While a link is taken apart, the `|` and `/` that were written as entities are kept as these.
my %HIDDEN = ('|' => "\x{FDD0}", '/' => "\x{FDD1}");

sub new {
    my ($class, %options) = @_;
    return bless { indent => 4, width => 76, margin => 0, quotes => '"', %options }, $class;
}

sub _entity {
    my ($name) = @_;
    my $code = $ENTITIES{$name} // ($name =~ /\A0(?:x[\da-f]+|[0-7]*)\z/i ? oct $name : $name =~ /\A\d+\z/ ? $name : return "E<$name>");
    return $HIDDEN{ chr $code } // chr $code;
}

sub _link {
    my ($label, $target) = $_[0] =~ /\A(?:([^|]*)\|)?(.*)\z/s;
    return length $label && $label ne $target ? "$label <$target>" : "<$target>" if $target =~ /\A\w+:[^:\s]\S*\z/;
    return $label if length $label;
    my ($page, $section) = $target =~ m{\A"|\A[^/]*\s[^/]*\z} ? ('', $target) : split m{/}, $target, 2;
    return $page // '' if !length $section;
    $section =~ s/\A"(.*)"\z/$1/s;
    return length $page ? qq{"$section" in $page} : qq{"$section"};
}

sub _code {
    my ($self, $letter, $text) = @_;
    return _entity($text)          if $letter eq 'E';
    return _link($text)            if $letter eq 'L';
    return ''                      if $letter =~ /[XZ]/;
    return $text =~ s/\s/\xA0/gr   if $letter eq 'S';
    return $text                   if $letter ne 'C' || $text =~ /\A *(?:$EVIDENT) *\z/ || $self->{quotes} eq 'none';
    my $half = length($self->{quotes}) / 2;
    return $half < 1 ? "$self->{quotes}$text$self->{quotes}" : substr($self->{quotes}, 0, $half) . $text . substr $self->{quotes}, $half;
}

# Reads on from the match position, to the end of the formatting code that `$closer` ends.
sub _inline {
    my ($self, $source, $closer) = @_;
    my $text = '';
    until ($$source =~ /\G(?:$closer|\z)/gc) {
        if ($$source =~ /\G([A-Z])<(?:(<+)\s+)?/gc) {
            my $letter = $1;
            $text .= $self->_code($letter, $self->_inline($source, $2 ? '\s+>' . '>' x length $2 : '>'));
        }
        elsif ($$source =~ /\G([^A-Z>\s]+|.)/gcs) { $text .= $1 }
        last if pos $$source == length $$source;
    }
    return $text;
}

sub _plain {
    my ($self, $source) = @_;
    $source =~ s/\A\s+|\s+\z//ga;
    $source =~ s/\.\n/. \n/g if $self->{sentence};
    my $text = $self->_inline(\$source, '(?!)') =~ tr/\x{FDD0}\x{FDD1}\xAD/|\//dr;
    return $self->{sentence} ? $text =~ tr/\n/ /r =~ s/   +/  /gr : $text =~ s/\s+/ /gar;
}

sub _indentation { my ($self) = @_; my $sum = $self->{margin} + $self->{indent}; $sum += $_ for @{ $self->{lists} }; $sum }

sub _wrapped {
    my ($self, $text, $indentation) = @_;
    my ($room, $lines) = ($self->{width} - $indentation, '');
    while (length $text > $room && $room > 0) {
        $text =~ s/\A(.{0,$room})[ ]+// or $text =~ s/\A(.{$room})//;
        $lines .= ' ' x $indentation . "$1\n";
    }
    return ($lines . ' ' x $indentation . $text) =~ s/\s+\z//ar . "\n";
}

sub _write { $_[0]{text} .= $_[1] if $_[0]{selects}->(@{ $_[0]{headings} }) }

# Writes the tag of the last `=item`, on the first line of `$body` if there is room for it there.
sub _item {
    my ($self, $body) = @_;
    my ($tag, $inner) = (delete $self->{tag} // return, $self->_indentation);
    my $outer = $inner - ($self->{lists}[-1] // 0);
    return $self->_write(' ' x $outer . $tag . substr($self->_wrapped($body, $inner), $outer + length $tag) . "\n")
        if length $body && length $tag < $inner - $outer;
    $self->_write($self->_wrapped($tag, $outer));
    $self->_write(length $body ? $self->_wrapped($body, $inner) . "\n" : "\n") if defined $body;
}

sub _heading {
    my ($self, $level, $title) = @_;
    $self->_item('');
    $self->{lists} = [];
    splice @{ $self->{headings} }, $level - 1 if @{ $self->{headings} } >= $level;
    $self->{headings}[ $level - 1 ] = $title;
    if ($self->{as_usage}) {
        $title = 'USAGE' if $self->{renames} && $level == 1 && $title eq 'SYNOPSIS';
        $title =~ s/([A-Z]{2,})/length $1 < 4 ? lc $1 : ucfirst lc $1/ge;
        $title =~ s/\s*:?\s*\z/:/;
    }
    my $depth = $level == 1 ? 0 : $level == 2 ? $self->{indent} / 2 : $self->{indent} * ($level - 1) / $level + 0.5;
    $self->_write(' ' x ($self->{margin} + $depth) . "$title\n" . ($self->{loose} ? "\n" : ''));
}

sub _paragraph {
    my ($self, $text) = @_;
    return $self->_item($text) if defined $self->{tag};
    $self->_write($self->_wrapped($text, $self->_indentation) . "\n");
}

sub _verbatim {
    my ($self, $text) = @_;
    $self->_item;
    1 while $text =~ s/^([^\t\n]*)\t/$1 . ' ' x (8 - length($1) % 8)/me;
    my $margin = ' ' x $self->_indentation;
    $self->_write($text =~ s/^(?=.*\S)/$margin/gmr =~ s/\s*\z/\n\n/r);
}

sub _command {
    my ($self, $name, $text) = @_;
    if ($name =~ /\Ahead([1-4])\z/) { $self->_heading($1, $self->_plain($text)) }
    elsif ($name eq 'over') {
        $self->_item('');
        push @{ $self->{lists} }, $text =~ /\A\s*(\d+)/ ? $1 : 4;
    }
    elsif ($name eq 'back') {
        $self->_item('');
        pop @{ $self->{lists} };
    }
    elsif ($name eq 'item') {
        $self->_item;
        my ($bullet, $rest) = $text =~ /\A\s*(\*(?=\s|\z)|\z)?(.*)/s;
        $self->{tag} = defined $bullet ? '*' : $self->_plain($rest);
        $self->_item($self->_plain($rest)) if defined $bullet && $rest =~ /\S/;
    }
    elsif ($name eq 'begin') { push @{ $self->{regions} }, $text =~ /(\S*)/ }
    elsif ($name eq 'end')   { pop @{ $self->{regions} } }
    elsif ($name eq 'for')   { $self->_write("$1\n") if $text =~ /\Atext\s+(.*\S)/is }
}

# From bytes to bytes, which are UTF-8 if the source is.
sub format {
    my ($self, $source) = @_;
    @$self{qw(text lists headings regions)} = ('', [], [], []);
    my $pod = join "\n\n", $source =~ s/\r\n?/\n/gr =~ /^(=(?!cut\b)[a-zA-Z].*?)(?:^=cut\b|\z)/gms;
    $pod .= "\n";
    my ($encoding) = $pod =~ /^=encoding\s+(\S+)/m;
    my $is_utf8 = ($encoding // ($pod =~ /[^\0-\x7f]/ ? 'utf8' : '')) =~ /utf-?8/i && utf8::decode($pod);
    # Verbatim paragraphs that follow one another are one, with the blank lines between them.
    for (my @paragraphs = $pod =~ /^((?:[ \t]+\S.*\n(?:.*\S.*\n)*(?:(?:[ \t]*\n)+(?=[ \t]+\S))?)+|(?:.*\S.*\n)+)/gm) {
        s/\n\z//;
        my ($name, $text) = /\A=([a-zA-Z]\w*)\s*(.*)/s;
        my ($region) = reverse @{ $self->{regions} };
        if    (defined $region && ($name // '') !~ /\A(?:begin|end)\z/) { $self->_write("$_\n") if lc $region eq 'text' }
        elsif (defined $name)                                           { $self->_command($name, $text) }
        elsif (/\A[ \t]/)                                               { $self->_verbatim($_) }
        elsif (length(my $plain = $self->_plain($_)))                   { $self->_paragraph($plain) }
    }
    $self->_item('');
    my $text = $self->{text} =~ tr/\xA0/ /r;
    utf8::encode($text) if $is_utf8 || $self->{utf8} || !utf8::downgrade($text, 1);
    return $text;
}

1;
