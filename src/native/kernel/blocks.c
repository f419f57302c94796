#include "kernel.h"

enum {
    PINNING_RUN = 8,
    PINNING_DEPTH = 16,
    MAX_WINDOW_LINES = 8192,
    MAX_PAIRS_PER_LINE = 64,
    MATCH_SCORE = MAX_WINDOW_LINES,
};

typedef struct {
    Link *links; /* link 0 is the pin that opens the window */
    int32_t *link_scores, link_count;
    int32_t *ends, *chains, steps; /* the staircase */
    int32_t *latest;               /* by column plus one: the last link made there */
} Window;

static int32_t add_link(Window *window, int32_t i, int32_t j)
{
    const int32_t *scores = window->link_scores;
    int32_t k = count_below(window->ends, window->steps, j);
    int32_t before = window->chains[k - 1], score = scores[before] - 1;
    int32_t touching = window->latest[j];
    if (window->links[touching].row == i - 1 && window->links[touching].column == j - 1 &&
        scores[touching] >= score)
        before = touching, score = scores[touching];
    score += MATCH_SCORE;
    int32_t link = window->latest[j + 1] = window->link_count++;
    window->links[link] = (Link){i, j, before};
    window->link_scores[link] = score;
    int32_t end = k;
    if (k < window->steps && window->ends[k] == j && scores[window->chains[k]] >= score)
        return link;
    while (end < window->steps && scores[window->chains[end]] <= score)
        end++;
    if (end != k + 1) {
        size_t rest = (size_t)(window->steps - end) * sizeof(int32_t);
        memmove(window->ends + k + 1, window->ends + end, rest);
        memmove(window->chains + k + 1, window->chains + end, rest);
        window->steps += k + 1 - end;
    }
    window->ends[k] = j;
    window->chains[k] = link;
    return link;
}

static bool match_again(Side rows, Side columns, int32_t *by_token)
{
    int32_t lines = rows.length + columns.length;
    int64_t pairs = lines < MAX_WINDOW_LINES ? equal_pairs(rows, columns, by_token) : INT64_MAX;
    if (pairs > (int64_t)MAX_PAIRS_PER_LINE * lines)
        return true;
    size_t width = (size_t)columns.length + 2;
    Link *links = NEW(Link, pairs + 2);
    int32_t *space = NEW_ZEROED(int32_t, 4 * width + (size_t)pairs + 2);
    bool ok = links && space;
    if (ok) {
        Window window = {links, space + 4 * width, 1, space, space + width, 1, space + 2 * width};
        int32_t *earlier = space + 3 * width;
        links[0] = (Link){-1, -1, -1};
        window.ends[0] = -1;
        link_places(columns, by_token, earlier);
        for (int32_t i = 0; i < rows.length; i++)
            for (int32_t j = by_token[rows.tokens[i]] - 1; j >= 0; j = earlier[j])
                add_link(&window, i, j);
        clear_slots(by_token, columns);
        memset(rows.kept, 0, (size_t)rows.length);
        memset(columns.kept, 0, (size_t)columns.length);
        int32_t closing_pin = add_link(&window, rows.length, columns.length);
        for (int32_t at = links[closing_pin].before; at > 0; at = links[at].before)
            rows.kept[links[at].row] = columns.kept[links[at].column] = 1;
    }
    free(links);
    free(space);
    return ok;
}

/* How far into a run, from `first` in the direction `step`, its first pin is; or -1. */
static int32_t depth_of_pin(const int32_t *first, int step, int32_t length, const uint8_t *uses)
{
    for (int32_t depth = 0; length >= PINNING_RUN && depth < length; depth++)
        if (uses[first[depth * step]] == 2 || (depth >= PINNING_DEPTH && 2 * depth < length))
            return depth;
    return -1;
}

static void count_uses(Side side, uint8_t *uses)
{
    for (int32_t i = 0; i < side.length; i++)
        uses[side.tokens[i]] += uses[side.tokens[i]] < UINT8_MAX;
}

bool fewest_blocks(Side old, Side new, const int32_t *runs, int32_t run_count)
{
    uint8_t *uses = NEW_ZEROED(uint8_t, old.length + new.length);
    int32_t *by_token = NEW_ZEROED(int32_t, old.length + new.length);
    bool ok = uses && by_token, loose = false;
    int32_t old_start = 0, new_start = 0;
    if (ok) {
        count_uses(old, uses);
        count_uses(new, uses);
    }
    for (; ok && run_count--; runs += 3) {
        int32_t i = runs[0], j = runs[1], length = runs[2];
        memset(old.kept + i, 1, (size_t)length);
        memset(new.kept + j, 1, (size_t)length);
        int32_t head = depth_of_pin(old.tokens + i, 1, length, uses);
        int32_t tail = depth_of_pin(old.tokens + i + length - 1, -1, length, uses);
        if (head < 0 || tail < 0) {
            loose = true;
            continue;
        }
        if (loose)
            ok = match_again(part(old, old_start, i + head), part(new, new_start, j + head),
                             by_token);
        old_start = i + length - tail, new_start = j + length - tail, loose = false;
    }
    if (ok && loose)
        ok = match_again(part(old, old_start, old.length), part(new, new_start, new.length),
                         by_token);
    free(uses);
    free(by_token);
    return ok;
}
