/* libFuzzer target: the kernel, from bytes to runs, against the textbook table. */
#include <assert.h>

#include "../../src/native/kernel/kernel.h"

static int32_t table_length(Side old, Side new)
{
    int32_t *row = NEW_ZEROED(int32_t, new.length + 1);
    for (int32_t i = 0; i < old.length; i++)
        for (int32_t j = 0, diagonal = 0; j < new.length; j++) {
            int32_t above = row[j + 1];
            row[j + 1] = old.tokens[i] == new.tokens[j] ? diagonal + 1 : MAX(above, row[j]);
            diagonal = above;
        }
    int32_t length = row[new.length];
    free(row);
    return length;
}

/* Checks that the kept lines are a common subsequence, and returns its length. */
static int32_t kept_length(Side old, Side new)
{
    int32_t length = 0, j = 0;
    for (int32_t i = 0; i < old.length; i++)
        if (old.kept[i]) {
            while (j < new.length && !new.kept[j])
                j++;
            assert(j < new.length && old.tokens[i] == new.tokens[j]);
            length++, j++;
        }
    assert(!memchr(new.kept + j, 1, (size_t)(new.length - j)));
    return length;
}

/* With `stretch`, each byte becomes that many lines, so that small inputs reach the wide paths. */
static Lines lines_from(const uint8_t *bytes, size_t size, int stretch)
{
    size_t total = stretch ? size * (size_t)stretch * 2 : size;
    char *data = malloc(total);
    for (size_t at = 0; at < total; at++)
        data[at] = (char)(!stretch ? bytes[at] : at % 2 ? '\n' : bytes[at / 2 / stretch] * (1 + at / 2 % stretch));
    Lines lines = {data, NULL, 0};
    lines.starts = line_starts(data, (int32_t)total, &lines.count);
    return lines;
}

static void check_search(Side old, Side new, Algorithm algorithm, int64_t budget)
{
    Search placed = {.exact = true}, counted = {.counting = true, .exact = true};
    assert(search_run(&counted, old, new, algorithm, budget));
    int32_t count = counted.unplaced + kept_length(old, new);
    memset(old.kept, 0, (size_t)old.length);
    memset(new.kept, 0, (size_t)new.length);
    assert(search_run(&placed, old, new, algorithm, budget));
    assert(kept_length(old, new) == count && placed.exact == counted.exact);
    if (!placed.exact)
        return;
    assert(count == table_length(old, new));
    int32_t before = runs_of(old, new, NULL), *runs = NEW(int32_t, 3 * before);
    runs_of(old, new, runs);
    assert(fewest_blocks(old, new, runs, before) && kept_length(old, new) == count);
    free(runs);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (size < 4)
        return 0;
    size_t cut = (size - 4) * bytes[0] / 255;
    int stretch = bytes[1] % 12;
    Lines old = lines_from(bytes + 4, cut, stretch);
    Lines new = lines_from(bytes + 4 + cut, size - 4 - cut, stretch);
    int32_t *tokens = NEW(int32_t, old.count + new.count);
    int32_t *pairs = NEW(int32_t, 2 * MIN(old.count, new.count));
    assert(intern_lines(old, new, bytes[2], tokens) && pair_lines(old, new, pairs) >= 0);
    Side a = {tokens, calloc((size_t)old.count, 1), old.count};
    Side b = {tokens + old.count, calloc((size_t)new.count, 1), new.count};
    check_search(a, b, (Algorithm)(bytes[2] % 3), bytes[3] < 64 ? bytes[3] * 500 : INT64_MAX / 2);
    const void *owned[] = {old.data, old.starts, new.data, new.starts, tokens, pairs, a.kept, b.kept};
    for (size_t i = 0; i < sizeof owned / sizeof *owned; i++)
        free((void *)owned[i]);
    return 0;
}
