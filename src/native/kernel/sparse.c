#include "kernel.h"

enum { STEPS_PER_PAIR = 16, PAIRS_KEPT_PER_LINE = 4 };

int64_t equal_pairs(Side rows, Side columns, int32_t *by_token)
{
    int64_t pairs = 0;
    for (int32_t j = 0; j < columns.length; j++)
        by_token[columns.tokens[j]]++;
    for (int32_t i = 0; i < rows.length; i++)
        pairs += by_token[rows.tokens[i]];
    clear_slots(by_token, columns);
    return pairs;
}

/* Afterwards by_token[t] - 1 is token t's last column, and earlier[j] its column before j. */
void link_places(Side columns, int32_t *by_token, int32_t *earlier)
{
    for (int32_t j = 0; j < columns.length; j++) {
        earlier[j] = by_token[columns.tokens[j]] - 1;
        by_token[columns.tokens[j]] = j + 1;
    }
}

int64_t sparse_cost(Side rows, Side columns, int32_t *by_token)
{
    return equal_pairs(rows, columns, by_token) * STEPS_PER_PAIR;
}

/* Fills `ends`, and also `links` and `last_link` when they are given. */
static int32_t scan(Side rows, Side columns, int32_t *by_token, int32_t *ends, Link *links,
                    int32_t *last_link)
{
    int32_t *earlier = NEW(int32_t, columns.length), length = 0, link_count = 0;
    if (!earlier)
        return -1;
    link_places(columns, by_token, earlier);
    for (int32_t i = 0; i < rows.length; i++)
        for (int32_t j = by_token[rows.tokens[i]] - 1; j >= 0; j = earlier[j]) {
            int32_t k = count_below(ends, length, j);
            if (k == length)
                length++;
            else if (ends[k] == j)
                continue;
            ends[k] = j;
            if (links) {
                links[link_count] = (Link){i, j, k ? last_link[k - 1] : -1};
                last_link[k] = link_count++;
            }
        }
    clear_slots(by_token, columns);
    free(earlier);
    return length;
}

static int32_t rises(Side rows, Side columns, int32_t *by_token, int32_t *found)
{
    return scan(rows, columns, by_token, found, NULL, NULL);
}

static bool fits(Side rows, Side columns, int32_t *by_token)
{
    return equal_pairs(rows, columns, by_token) <=
           PAIRS_KEPT_PER_LINE * ((int64_t)rows.length + columns.length);
}

static bool keep_matches(Side rows, Side columns, int32_t *by_token)
{
    Link *links = NEW(Link, equal_pairs(rows, columns, by_token));
    int32_t *ends = NEW(int32_t, columns.length), *last_link = NEW(int32_t, columns.length);
    int32_t length =
        links && ends && last_link ? scan(rows, columns, by_token, ends, links, last_link) : -1;
    for (int32_t at = length > 0 ? last_link[length - 1] : -1; at >= 0; at = links[at].before)
        rows.kept[links[at].row] = columns.kept[links[at].column] = 1;
    free(links);
    free(ends);
    free(last_link);
    return length >= 0;
}

const RowMethod SPARSE = {rises, fits, keep_matches};
