#include "kernel.h"

int32_t *line_starts(const char *data, int32_t size, int32_t *count)
{
    size_t room = (size_t)size / 24 + 16, used = 0;
    int32_t *starts = NEW(int32_t, room);
    for (const char *at = data, *end = data + size; starts && at < end;) {
        if (used == room) {
            int32_t *grown = realloc(starts, ((room *= 2) + 1) * sizeof *starts);
            if (!grown) {
                free(starts);
                return NULL;
            }
            starts = grown;
        }
        starts[used++] = (int32_t)(at - data);
        const char *newline = memchr(at, '\n', (size_t)(end - at));
        at = newline ? newline + 1 : end;
    }
    if (starts)
        starts[used] = size;
    *count = (int32_t)used;
    return starts;
}

typedef struct {
    const char *bytes;
    size_t size;
} Line;

typedef struct {
    uint32_t hash;
    int32_t place; /* the token plus one; 0 marks a free slot */
} Slot;

static inline Line line_at(const Lines *old, const Lines *new, int32_t place)
{
    const Lines *side = place < old->count ? old : new;
    const int32_t *start = side->starts + (place < old->count ? place : place - old->count);
    return (Line){side->data + start[0], (size_t)(start[1] - start[0])};
}

static inline bool same(Line a, Line b)
{
    return a.size == b.size && memcmp(a.bytes, b.bytes, a.size) == 0;
}

static inline uint64_t mix(uint64_t state, uint64_t word)
{
    state = (state ^ word) * 0x9E3779B97F4A7C15u;
    state = (state ^ state >> 32) * 0xD6E8FEB86659FD93u;
    return state ^ state >> 29;
}

static inline uint32_t hash_of(Line line, uint64_t seed)
{
    uint64_t state = seed + line.size, word = 0;
    if (line.size < 8) {
        for (size_t at = 0; at < line.size; at++)
            word = word << 8 | (uint8_t)line.bytes[at];
        return (uint32_t)mix(state, word);
    }
    for (size_t at = 0; at + 8 < line.size; at += 8) {
        memcpy(&word, line.bytes + at, 8);
        state = mix(state, word);
    }
    memcpy(&word, line.bytes + line.size - 8, 8);
    return (uint32_t)mix(state, word);
}

/* Writes old's tokens, then new's. */
bool intern_lines(Lines old, Lines new, uint64_t seed, int32_t *tokens)
{
    enum { AHEAD = 8 };
    int32_t total = old.count + new.count;
    size_t size = 16;
    while (size < (size_t)total + (size_t)total / 4)
        size *= 2;
    Slot *slots = NEW_ZEROED(Slot, size);
    if (!slots)
        return false;
    /* Old's hashes wait in `tokens`, so that each slot can be fetched before it is needed. */
    for (int32_t place = 0; place < old.count; place++)
        tokens[place] = (int32_t)hash_of(line_at(&old, &new, place), seed);
    /* Most of new repeats old in order, and a right guess saves hashing the line. */
    int32_t guess = 0;
    for (int32_t place = 0; place < total; place++) {
        Line line = line_at(&old, &new, place);
        bool in_old = place < old.count;
        if (!in_old && guess < old.count && same(line, line_at(&old, &new, guess))) {
            tokens[place] = tokens[guess++];
            continue;
        }
        if (place + AHEAD < old.count)
            __builtin_prefetch(slots + ((uint32_t)tokens[place + AHEAD] & (size - 1)));
        uint32_t hash = in_old ? (uint32_t)tokens[place] : hash_of(line, seed);
        size_t at = hash & (size - 1);
        while (slots[at].place &&
               !(slots[at].hash == hash && same(line, line_at(&old, &new, slots[at].place - 1))))
            at = (at + 1) & (size - 1);
        if (!slots[at].place)
            slots[at] = (Slot){hash, place + 1};
        tokens[place] = slots[at].place - 1;
        if (!in_old)
            guess = tokens[place] + 1;
    }
    free(slots);
    return true;
}
