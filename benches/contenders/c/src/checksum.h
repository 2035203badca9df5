/* The checksums of `support`, and what the scanners share. */
#include <stdint.h>
#include <string.h>

/* Bison keeps the numbers below FIRST_KIND for itself. */
enum { END = 0, INVALID = 2, FIRST_KIND = 3 };

static inline uint64_t mix(uint64_t first, uint64_t second) {
    return (first << 5 | first >> 59) + second;
}

static inline uint64_t binary(uint64_t left, uint64_t operator, uint64_t right) {
    return mix(mix(left, operator), right);
}

static inline uint64_t sum_token(uint64_t sum, int kind, size_t end, size_t payload) {
    return mix(sum, kind - FIRST_KIND + end + payload);
}

/* The place just after the first `]==]` with `level` signs, or NULL. */
static inline char *long_bracket_end(char *at, size_t level) {
    while ((at = strchr(at, ']'))) {
        size_t signs = 0;
        for (at++; at[signs] == '='; signs++) {}
        if (signs == level && at[signs] == ']') return at + signs + 1;
    }
    return NULL;
}
