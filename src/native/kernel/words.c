#include "kernel.h"

enum { WORK_LIMIT = 200000 };

static inline bool is_space(char c)
{
    return c == ' ' || c == '\t' || c == '\r' || c == '\n';
}

static inline bool is_letter(char c)
{
    return c == '_' || (c >= '0' && c <= '9') || ((c | 32) >= 'a' && (c | 32) <= 'z');
}

/* Packs the words one after another, as lines are, and notes where each stood. */
static Lines cut(Text text, Unit unit, char *packed, int32_t *starts, int32_t *places)
{
    int32_t count = 0, used = 0;
    for (int32_t at = 0, end; at < text.size; at = end) {
        end = at + 1;
        if (is_space(text.data[at]) && unit != BY_SPACE)
            continue;
        if (unit == BY_SPACE && !is_space(text.data[at]))
            while (end < text.size && !is_space(text.data[end]))
                end++;
        if (unit == BY_WORD && is_letter(text.data[at]))
            while (end < text.size && is_letter(text.data[end]))
                end++;
        places[count] = at, starts[count++] = used;
        memcpy(packed + used, text.data + at, (size_t)(end - at));
        used += end - at;
    }
    starts[count] = used;
    return (Lines){packed, starts, count};
}

static int32_t gaps(Lines words, const int32_t *places, const uint8_t *kept, int32_t *spans)
{
    int32_t count = 0;
    for (int32_t i = 0; i < words.count; i++) {
        if (kept[i])
            continue;
        if (i == 0 || kept[i - 1])
            spans[2 * count++] = places[i];
        spans[2 * count - 1] = places[i] + words.starts[i + 1] - words.starts[i];
    }
    return count;
}

/* Each side's `spans` has room for its size plus one. */
bool changed_spans(Text old, Text new, Unit unit, uint64_t seed, Spans found[2], double *likeness)
{
    int32_t total = old.size + new.size;
    int32_t *numbers = NEW(int32_t, 6 * total + 2);
    char *bytes = NEW_ZEROED(char, 2 * total);
    bool ok = numbers && bytes;
    if (ok) {
        int32_t *places = numbers + total + 2, *tokens = places + total, *runs = tokens + total;
        uint8_t *kept = (uint8_t *)bytes + total;
        Lines before = cut(old, unit, bytes, numbers, places);
        Lines after = cut(new, unit, bytes + old.size, numbers + old.size + 1, places + old.size);
        Side a = {tokens, kept, before.count};
        Side b = {tokens + before.count, kept + before.count, after.count};
        Search search = {.exact = true};
        ok = intern_lines(before, after, seed, tokens) &&
             search_run(&search, a, b, AUTO, WORK_LIMIT);
        if (ok && search.exact) {
            int32_t run_count = runs_of(a, b, runs);
            memset(kept, 0, (size_t)total);
            ok = fewest_blocks(a, b, runs, run_count);
        }
        int32_t stayed = 0;
        for (int32_t i = 0; i < a.length; i++)
            stayed += a.kept[i];
        *likeness = (double)stayed / MAX(MAX(a.length, b.length), 1);
        found[0].count = gaps(before, places, a.kept, found[0].spans);
        found[1].count = gaps(after, places + old.size, b.kept, found[1].spans);
    }
    free(numbers);
    free(bytes);
    return ok;
}
