# Objects: overloading, and destructors that run on time.
use v5.36;

package Vector {
    use overload
        '""' => sub ($v, @) { "($v->[0], $v->[1])" },
        '+'  => sub ($v, $w, @) {
            Vector->new(map { $v->[$_] + $w->[$_] } 0, 1);
        };

    sub new ($class, @xy) { bless [@xy], $class }
}

package Guard {
    sub new ($class, $name) { bless \$name, $class }
    sub DESTROY ($self)     { say "released $$self" }
}

{
    my $guard = Guard->new('the lock');
    say Vector->new(1, 2) + Vector->new(3, 4);
}
say 'after the block';
