sort<Pair<Key, Value>>(pairs, (a, b) => key(a) < key(b));
check(low < x, high > y);
fold(sizes, (0, 0), (sum: Size, next) => sum + next);
