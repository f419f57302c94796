#include "kernel.h"

/* A strip of columns is narrow enough for its row to stay in registers. */
enum { WORDS = NARROW / 64 };

typedef struct {
    uint64_t words[WORDS];
} Row;

int64_t bits_cost(Side rows, Side columns)
{
    return (int64_t)rows.length * ((columns.length + 63) / 64);
}

static inline bool bit(const Row *row, int32_t column)
{
    return row->words[column / 64] >> (column % 64) & 1;
}

/* Afterwards masks[by_token[t]] holds the columns of token t; masks[0] is empty. */
static void fill_masks(Side strip, int32_t *by_token, Row *masks)
{
    int32_t used = 0;
    memset(masks, 0, sizeof *masks);
    for (int32_t j = 0; j < strip.length; j++) {
        int32_t *slot = by_token + strip.tokens[j];
        if (!*slot)
            memset(masks + (*slot = ++used), 0, sizeof *masks);
        masks[*slot].words[j / 64] |= (uint64_t)1 << (j % 64);
    }
}

static inline uint8_t advance(Row *row, const Row *mask, uint8_t carry)
{
#pragma GCC unroll 8
    for (int w = 0; w < WORDS; w++) {
        uint64_t word = row->words[w], hits = word & mask->words[w], sum = word + hits;
        uint64_t total = sum + carry;
        carry = (uint8_t)((sum < word) | (total < sum));
        row->words[w] = total | (word ^ hits);
    }
    return carry;
}

static int32_t rises(Side rows, Side columns, int32_t *by_token, int32_t *found)
{
    Row *masks = NEW(Row, NARROW);
    uint8_t *carries = NEW_ZEROED(uint8_t, rows.length);
    int32_t count = masks && carries ? 0 : -1;
    for (int32_t start = 0; count >= 0 && start < columns.length; start += NARROW) {
        Side strip = part(columns, start, MIN(start + NARROW, columns.length));
        fill_masks(strip, by_token, masks);
        Row row;
        memset(&row, 0xFF, sizeof row);
        for (int32_t i = 0; i < rows.length; i++) {
            int32_t slot = by_token[rows.tokens[i]];
            if (slot | carries[i])
                carries[i] = advance(&row, masks + slot, carries[i]);
        }
        Row last = row;
        for (int32_t j = 0; j < strip.length; j++)
            if (!bit(&last, j))
                found[count++] = start + j;
        clear_slots(by_token, strip);
    }
    free(masks);
    free(carries);
    return count;
}

static bool fits(Side rows, Side columns, int32_t *by_token)
{
    (void)rows, (void)by_token;
    return columns.length <= NARROW;
}

static bool keep_matches(Side rows, Side columns, int32_t *by_token)
{
    Row *table = NEW(Row, (size_t)rows.length + 1 + (size_t)columns.length);
    if (!table)
        return false;
    Row *masks = table + rows.length + 1;
    fill_masks(columns, by_token, masks);
    memset(table, 0xFF, sizeof *table);
    for (int32_t i = 0; i < rows.length; i++) {
        table[i + 1] = table[i];
        advance(table + i + 1, masks + by_token[rows.tokens[i]], 0);
    }
    for (int32_t i = rows.length, j = columns.length; i && j;) {
        if (bit(table + i, j - 1))
            j--;
        else if (bit(table + --i, j - 1))
            rows.kept[i] = columns.kept[--j] = 1;
    }
    clear_slots(by_token, columns);
    free(table);
    return true;
}

const RowMethod BITS = {rises, fits, keep_matches};
