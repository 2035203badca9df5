"""Prints some Fibonacci numbers."""


def fibonacci(limit):
    a, b = 0, 1
    while a < limit:  # a comment makes no token
        yield a
        a, b = (b,
                a + b)


print(*fibonacci(1_000), sep=" → ")
