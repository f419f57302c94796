#ifndef _WIN32
#include <pthread.h>
#endif

#include "kernel.h"

enum { SHARE_PAST_LIMIT = 16, STEPS_WORTH_A_THREAD = 1 << 19 };

static void trim(Side *old, Side *new)
{
    int32_t most = MIN(old->length, new->length), head = 0, tail = 0;
    while (head < most && old->tokens[head] == new->tokens[head])
        head++;
    while (tail < most - head &&
           old->tokens[old->length - 1 - tail] == new->tokens[new->length - 1 - tail])
        tail++;
    Side *sides[] = {old, new};
    for (int s = 0; s < 2; s++) {
        memset(sides[s]->kept, 1, (size_t)head);
        memset(sides[s]->kept + sides[s]->length - tail, 1, (size_t)tail);
        *sides[s] = part(*sides[s], head, sides[s]->length - tail);
    }
}

static void longer_first(Side *rows, Side *columns)
{
    if (rows->length < columns->length) {
        Side shorter = *rows;
        *rows = *columns;
        *columns = shorter;
    }
}

static void divide_by_myers(Search *search, Side old, Side new, Middle middle)
{
    Side halves[2][2] = {
        {part(old, 0, middle.old), part(new, 0, middle.new)},
        {part(old, middle.old, old.length), part(new, middle.new, new.length)},
    };
    for (int h = 0; h < 2; h++) {
        Side *half = halves[h];
        trim(half, half + 1);
        if (half[0].length && half[1].length &&
            myers_middle(half[0], half[1], INT64_MAX, false, search->myers_space, &middle))
            divide_by_myers(search, half[0], half[1], middle);
    }
}

static Side reversed(Side side, int32_t *tokens)
{
    for (int32_t i = 0; i < side.length; i++)
        tokens[i] = side.tokens[side.length - 1 - i];
    return (Side){tokens, side.kept, side.length};
}

typedef struct {
    const RowMethod *method;
    Side rows, columns;
    int32_t *by_token, *found, count;
} Pass;

static void *run_pass(void *argument)
{
    Pass *pass = argument;
    pass->count = pass->method->rises(pass->rows, pass->columns, pass->by_token, pass->found);
    return NULL;
}

/* The two passes share nothing that they write, so long ones run side by side. */
static void run_passes(Pass *first, Pass *second)
{
#ifndef _WIN32
    pthread_t thread;
    if (bits_cost(first->rows, first->columns) >= STEPS_WORTH_A_THREAD &&
        !pthread_create(&thread, NULL, run_pass, second)) {
        run_pass(first);
        pthread_join(thread, NULL);
        return;
    }
#endif
    run_pass(first);
    run_pass(second);
}

/* The column at which the rows above and below `half` do best together. */
static int32_t best_cut(Search *search, Side rows, int32_t half, Side columns,
                        const RowMethod *method)
{
    int32_t width = columns.length, *above = NEW(int32_t, 3 * (size_t)width + (size_t)rows.length);
    if (!above)
        return -1;
    int32_t *below = above + width, *backwards = below + width;
    Pass down = {method, part(rows, 0, half), columns, search->by_token, above, 0};
    Pass up = {method, reversed(part(rows, half, rows.length), backwards + width),
               reversed(columns, backwards), search->spare_by_token, below, 0};
    run_passes(&down, &up);
    int32_t above_count = down.count, below_count = up.count;
    int32_t best = above_count < 0 || below_count < 0 ? -1 : 0, best_total = below_count;
    for (int32_t k = 1; best >= 0 && k <= above_count; k++) {
        int32_t cut = above[k - 1] + 1;
        while (below_count && below[below_count - 1] >= width - cut)
            below_count--;
        if (k + below_count > best_total)
            best = cut, best_total = k + below_count;
    }
    free(above);
    return best;
}

static bool divide_by_rows(Search *search, Side rows, Side columns, const RowMethod *method)
{
    trim(&rows, &columns);
    longer_first(&rows, &columns);
    if (!columns.length)
        return true;
    if (method->fits(rows, columns, search->by_token))
        return method->keep_matches(rows, columns, search->by_token);
    int32_t half = rows.length / 2, cut = best_cut(search, rows, half, columns, method);
    return cut >= 0 && divide_by_rows(search, part(rows, 0, half), part(columns, 0, cut), method) &&
           divide_by_rows(search, part(rows, half, rows.length), part(columns, cut, columns.length),
                          method);
}

static bool count_by_rows(Search *search, Side rows, Side columns, const RowMethod *method)
{
    int32_t *found = NEW(int32_t, columns.length);
    int32_t count = found ? method->rises(rows, columns, search->by_token, found) : -1;
    free(found);
    search->unplaced += count;
    return count >= 0;
}

static bool solve(Search *search, Side old, Side new, Algorithm algorithm, int64_t budget)
{
    trim(&old, &new);
    if (!old.length || !new.length)
        return true;
    Side rows = old, columns = new;
    longer_first(&rows, &columns);
    int64_t dense = bits_cost(rows, columns);
    int64_t thin = algorithm == AUTO ? sparse_cost(rows, columns, search->by_token) : dense;
    const RowMethod *method = thin < dense ? &SPARSE : &BITS;
    int64_t cost = MIN(thin, dense);
    bool affordable = algorithm != ONLY_MYERS && (cost <= budget || columns.length <= NARROW);
    Middle middle;
    if (algorithm != ONLY_BITS && myers_middle(old, new, affordable ? cost : budget, affordable,
                                               search->myers_space, &middle)) {
        if (search->counting)
            search->unplaced += (old.length + new.length - middle.distance) / 2;
        else
            divide_by_myers(search, old, new, middle);
        return true;
    }
    if (affordable)
        return search->counting ? count_by_rows(search, rows, columns, method)
                                : divide_by_rows(search, old, new, method);
    int64_t share = budget / (search->exact ? 2 * SHARE_PAST_LIMIT : 2);
    int32_t i = old.length / 2, j = new.length / 2;
    search->exact = false;
    return solve(search, part(old, 0, i), part(new, 0, j), AUTO, share) &&
           solve(search, part(old, i, old.length), part(new, j, new.length), AUTO, share);
}

enum { IN_OLD = 1, IN_NEW = 2, IN_BOTH = IN_OLD | IN_NEW };

static Side shared(Side side, const uint8_t *found_in, int32_t *tokens, uint8_t *kept)
{
    int32_t length = 0;
    for (int32_t i = 0; i < side.length; i++) {
        tokens[length] = side.tokens[i];
        length += found_in[side.tokens[i]] == IN_BOTH;
    }
    return (Side){tokens, kept, length};
}

static void copy_back(Side side, const uint8_t *found_in, const uint8_t *kept)
{
    for (int32_t i = 0; i < side.length; i++)
        if (found_in[side.tokens[i]] == IN_BOTH)
            side.kept[i] = *kept++;
}

bool search_run(Search *search, Side old, Side new, Algorithm algorithm, int64_t budget)
{
    int32_t alphabet = old.length + new.length;
    trim(&old, &new);
    if (!old.length || !new.length)
        return true;
    int32_t *tokens = NEW(int32_t, old.length + new.length);
    uint8_t *kept = NEW_ZEROED(uint8_t, old.length + new.length);
    uint8_t *found_in = NEW_ZEROED(uint8_t, alphabet);
    search->by_token = NEW_ZEROED(int32_t, 2 * alphabet);
    search->myers_space = NEW(int32_t, MYERS_SPACE(old, new));
    bool ok = tokens && kept && found_in && search->by_token && search->myers_space;
    if (ok) {
        search->spare_by_token = search->by_token + alphabet;
        for (int32_t i = 0; i < old.length; i++)
            found_in[old.tokens[i]] = IN_OLD;
        for (int32_t j = 0; j < new.length; j++)
            found_in[new.tokens[j]] |= IN_NEW;
        Side old_shared = shared(old, found_in, tokens, kept);
        Side new_shared = shared(new, found_in, tokens + old.length, kept + old.length);
        ok = solve(search, old_shared, new_shared, algorithm, budget);
        copy_back(old, found_in, old_shared.kept);
        copy_back(new, found_in, new_shared.kept);
    }
    free(tokens);
    free(kept);
    free(found_in);
    free(search->by_token);
    free(search->myers_space);
    return ok;
}

int32_t runs_of(Side old, Side new, int32_t *runs)
{
    int32_t count = 0;
    for (int32_t i = 0, j = 0;; count++) {
        while (i < old.length && !old.kept[i])
            i++;
        while (j < new.length && !new.kept[j])
            j++;
        int32_t length = 0, most = MIN(old.length - i, new.length - j);
        if (!most)
            return count;
        while (length < most && old.kept[i + length] & new.kept[j + length])
            length++;
        if (runs)
            *runs++ = i, *runs++ = j, *runs++ = length;
        i += length, j += length;
    }
}
