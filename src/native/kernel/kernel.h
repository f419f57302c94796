/* The engine's hot loops. Each file here is the twin of the Python module of the same name in
 * lcsdiff/engine, which explains the method. The two must give identical results.
 *
 * Only module.c touches Python, so everything declared here runs without the GIL.
 * A function that allocates returns false, or a negative count, when memory runs out. */
#ifndef LCSDIFF_KERNEL_H
#define LCSDIFF_KERNEL_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
/* One spare item, so that an empty array is never mistaken for a failure. */
#define NEW(type, count) ((type *)malloc(((size_t)(count) + 1) * sizeof(type)))
#define NEW_ZEROED(type, count) ((type *)calloc((size_t)(count) + 1, sizeof(type)))

/* A stretch of one input. Tokens are below the two whole inputs' total length. */
typedef struct {
    const int32_t *tokens;
    uint8_t *kept;
    int32_t length;
} Side;

typedef struct {
    const char *data;
    const int32_t *starts;
    int32_t count;
} Lines;

/* A match, and the index of the match before it in its chain (or -1). */
typedef struct {
    int32_t row, column, before;
} Link;

static inline Side part(Side side, int32_t start, int32_t end)
{
    return (Side){side.tokens + start, side.kept + start, end - start};
}

/* How many of the sorted values are below `value`. */
static inline int32_t count_below(const int32_t *sorted, int32_t length, int32_t value)
{
    if (length == 0 || sorted[length - 1] < value)
        return length;
    const int32_t *base = sorted;
    for (; length > 1; length -= length / 2)
        base += base[length / 2 - 1] < value ? length / 2 : 0;
    return (int32_t)(base - sorted);
}

/* `by_token` is scratch space with a slot for each token. It is all zero between calls. */
static inline void clear_slots(int32_t *by_token, Side side)
{
    for (int32_t j = 0; j < side.length; j++)
        by_token[side.tokens[j]] = 0;
}

int32_t *line_starts(const char *data, int32_t size, int32_t *count);
bool intern_lines(Lines old, Lines new, uint64_t seed, int32_t *tokens);

enum { NARROW = 512 };

typedef struct {
    int32_t (*rises)(Side rows, Side columns, int32_t *by_token, int32_t *found);
    bool (*fits)(Side rows, Side columns, int32_t *by_token);
    bool (*keep_matches)(Side rows, Side columns, int32_t *by_token);
} RowMethod;

extern const RowMethod BITS, SPARSE;
int64_t bits_cost(Side rows, Side columns);
int64_t sparse_cost(Side rows, Side columns, int32_t *by_token);
int64_t equal_pairs(Side rows, Side columns, int32_t *by_token);
void link_places(Side columns, int32_t *by_token, int32_t *earlier);

typedef struct {
    int32_t old, new, distance;
} Middle;

#define MYERS_SPACE(old, new) (2 * ((size_t)(old).length + (size_t)(new).length + 3))
bool myers_middle(Side old, Side new, int64_t budget, bool forecast, int32_t *space, Middle *found);

typedef enum { AUTO, ONLY_BITS, ONLY_MYERS } Algorithm;

typedef struct {
    bool counting, exact;
    int32_t unplaced;
    int32_t *by_token, *spare_by_token, *myers_space;
} Search;

bool search_run(Search *search, Side old, Side new, Algorithm algorithm, int64_t budget);
/* Returns the number of runs, and writes them unless `runs` is NULL. */
int32_t runs_of(Side old, Side new, int32_t *runs);
bool fewest_blocks(Side old, Side new, const int32_t *runs, int32_t run_count);
int32_t pair_lines(Lines old, Lines new, int32_t *pairs);

typedef struct {
    const char *data;
    int32_t size;
} Text;

typedef struct {
    int32_t *spans, count;
} Spans;

typedef enum { BY_WORD, BY_CHARACTER, BY_SPACE } Unit;

bool changed_spans(Text old, Text new, Unit unit, uint64_t seed, Spans found[2], double *likeness);

#endif
