#include "kernel.h"

enum {
    BYTES_COMPARED = 256,
    WORDS = BYTES_COMPARED / 64,
    SCALE = 1000,
    THRESHOLD = 500,
    BAND_PER_LINE = 4,
    BAND_AT_LEAST = 2048,
};

typedef struct {
    const uint8_t *bytes;
    int32_t length;
} Head;

typedef struct {
    int64_t score;
    int32_t link;
} Best;

static Head head_of(Lines lines, int32_t index)
{
    const int32_t *start = lines.starts + index;
    return (Head){(const uint8_t *)lines.data + *start, MIN(start[1] - *start, BYTES_COMPARED)};
}

static inline int32_t common_bytes(uint64_t masks[][WORDS], int words, Head other)
{
    uint64_t row[WORDS];
    memset(row, 0xFF, sizeof row);
    for (int32_t at = 0; at < other.length; at++) {
        uint64_t carry = 0;
        for (int w = 0; w < words; w++) {
            uint64_t hits = row[w] & masks[other.bytes[at]][w], sum = row[w] + hits;
            uint64_t total = sum + carry;
            carry = (sum < hits) | (total < sum);
            row[w] = total | (row[w] ^ hits);
        }
    }
    int32_t common = 0;
    for (int w = 0; w < words; w++)
        common += __builtin_popcountll(~row[w]);
    return common;
}

static int32_t gain_of(uint64_t masks[][WORDS], int32_t length, Head other)
{
    int32_t total = length + other.length;
    if (!total)
        return 1;
    if (2 * SCALE * MIN(length, other.length) < THRESHOLD * total)
        return 0;
    /* A constant width lets the compiler unroll the usual, short line. */
    int32_t common =
        length <= 64 ? common_bytes(masks, 1, other) : common_bytes(masks, WORDS, other);
    return 2 * SCALE * common / total - THRESHOLD + 1;
}

/* Writes the pairs last first, and returns their number. */
int32_t pair_lines(Lines old, Lines new, int32_t *pairs)
{
    if (!old.count || !new.count)
        return 0;
    int64_t reach =
        MAX(BAND_PER_LINE * ((int64_t)old.count + new.count), BAND_AT_LEAST) / old.count;
    Best *best = NEW(Best, new.count + 1);
    Link *links = NEW(Link, old.count * MIN(2 * reach + 1, new.count));
    int32_t count = best && links ? 0 : -1, link_count = 0, filled = 0;
    uint64_t masks[256][WORDS] = {{0}};
    if (best)
        best[0] = (Best){0, -1};
    for (int32_t i = 0; count == 0 && i < old.count; i++) {
        Head head = head_of(old, i);
        for (int32_t at = 0; at < head.length; at++)
            masks[head.bytes[at]][at / 64] |= (uint64_t)1 << (at % 64);
        int64_t centre = (int64_t)i * new.count / old.count;
        int32_t low = (int32_t)MAX(centre - reach, 0);
        int32_t high = (int32_t)MIN(centre + reach + 1, new.count);
        for (; filled < high; filled++)
            best[filled + 1] = best[filled];
        Best diagonal = best[low];
        for (int32_t j = low; j < high; j++) {
            Best above = best[j + 1], winner = above.score >= best[j].score ? above : best[j];
            int32_t gain = gain_of(masks, head.length, head_of(new, j));
            if (gain > 0 && diagonal.score + gain > winner.score) {
                winner = (Best){diagonal.score + gain, link_count};
                links[link_count++] = (Link){i, j, diagonal.link};
            }
            diagonal = above;
            best[j + 1] = winner;
        }
        for (int32_t at = 0; at < head.length; at++)
            masks[head.bytes[at]][at / 64] = 0;
    }
    for (int32_t at = count == 0 ? best[filled].link : -1; at >= 0; at = links[at].before, count++)
        *pairs++ = links[at].row, *pairs++ = links[at].column;
    free(best);
    free(links);
    return count;
}
