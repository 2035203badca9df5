/* `T * x` is first a declaration, then a product, then a declaration again. */
typedef int T;

int product(int x) {
    {
        T * x = 0;
    }
    {
        int T = 6;
        T * x;
    }
    T * y = &x;
    return (T) * y;
}
