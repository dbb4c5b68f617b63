# The two halves of compare-interfaces.mjs. `list` reads the names of modules and prints facts about them; `check` reads
# facts and prints those that do not hold.
use strict;
use warnings;
no strict 'refs';

sub load { my $file = "$_[0].pm" =~ s{::}{/}gr; local $SIG{__WARN__} = sub { }; eval { require $file } }

# With its prototype, if it has one.
sub signature {
    my ($name, $code) = @_;
    my $prototype = prototype $code;
    return defined $prototype ? "$name(" . $prototype =~ s/\s//gr . ')' : $name;
}

sub exports {
    my ($module) = @_;
    my %tags = %{"${module}::EXPORT_TAGS"};
    return (
        (map {"default $_"} map {s/\A&//r} @{"${module}::EXPORT"}),
        (map {"export $_"} map {s/\A&//r} @{"${module}::EXPORT"}, @{"${module}::EXPORT_OK"}),
        (map { my $tag = $_; map {"tag $tag:$_"} map {s/\A&//r} @{ $tags{$tag} } } keys %tags),
    );
}

sub documentation {
    my $path = $INC{ "$_[0].pm" =~ s{::}{/}gr } // return '';
    my $text = join '', map { local (@ARGV, $/) = $_; <> } grep {-f} $path, $path =~ s/pm\z/pod/r;
    return join '', $text =~ /^(=[a-z].*?)(?:^=cut|\z)/gms;
}

# A `sub` is exported or documented, and a `helper` is merely there. What a package has imported for its own use, its own
# constants, and names with an underscore first are no part of its interface.
sub subs {
    my ($module) = @_;
    my %is_exported = map { s/\A&//r => 1 } @{"${module}::EXPORT"}, @{"${module}::EXPORT_OK"};
    my $pod = documentation($module);
    return map {
        my $code = \&{"${module}::$_"};
        my $sub  = B::svref_2object($code);
        my $is_own = /\A[a-z]/i && /[a-z]/ && !/\A(?:bootstrap|dl_load_flags)\z/
            && $sub->GV->STASH->NAME eq $module && !($sub->CvFLAGS & B::CVf_CONST());
        my $is_public = $is_exported{$_} || $is_own && $pod =~ /^=(?:item|head\d).*\b\Q$_\E\b/m;
        $is_public ? 'sub ' . signature($_, $code) : $is_own ? 'helper ' . signature($_, $code) : ();
    } grep { /\A\w+\z/ && defined &{"${module}::$_"} } keys %{"${module}::"};
}

# Each module is loaded in a process of its own, so that no other adds to it.
sub list {
    require B;
    require Module::CoreList;
    for my $module (@_) {
        next if !Module::CoreList::is_core($module, undef, $]) && !%{"${module}::"} && $module !~ /\ATie::Std/;
        if (fork // die $!) { wait; next }
        load($module) or load($module =~ s/::Std/::/r);
        my %facts = map { $_ => 1 } exports($module), subs($module), map {"version $_"} $module->VERSION // ();
        print "$module $_\n" for sort keys %facts;
        exit;
    }
}

sub check {
    my %exports;
    for (@_) {
        my ($module, $kind, $detail) = split;
        $exports{$module} //= do { load($module); +{ map { $_ => 1 } exports($module) } };
        my $is_sub = $kind eq 'sub' || $kind eq 'helper';
        my $code   = $is_sub && UNIVERSAL::can($module, $detail =~ s/\(.*//r);
        my $holds =
              $kind eq 'version' ? ($module->VERSION // '') =~ s/(\.\d*?)0+\z/$1/r eq $detail =~ s/(\.\d*?)0+\z/$1/r
            : $is_sub            ? $code && signature($detail =~ s/\(.*//r, $code) eq $detail
            :                      $exports{$module}{"$kind $detail"};
        print "$_\n" if !$holds;
    }
}

my @lines = map { s/\n//r } <STDIN>;
$ARGV[0] eq 'list' ? list(@lines) : check(@lines);
