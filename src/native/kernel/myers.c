#include "kernel.h"

enum { STEPS_PER_DIAGONAL = 4, FORECAST_EVERY = 32 };

/* Every second diagonal from low to high, both included. */
typedef struct {
    int32_t low, high;
} Diagonals;

/* Takes one more edit. A diagonal just outside the new range reads as `unreached`. */
static inline void widen(Diagonals *range, int32_t *furthest, int32_t n, int32_t m,
                         int32_t unreached)
{
    if (range->low > -m)
        furthest[--range->low - 1] = unreached;
    else
        range->low++;
    if (range->high < n)
        furthest[++range->high + 1] = unreached;
    else
        range->high--;
}

/* The first diagonal in both ranges on which the two searches have met, or INT32_MAX. */
static int32_t meeting(Diagonals a, Diagonals b, const int32_t *ahead, const int32_t *behind)
{
    if ((a.low ^ b.low) & 1)
        return INT32_MAX;
    for (int32_t k = MAX(a.low, b.low), last = MIN(a.high, b.high); k <= last; k += 2)
        if (ahead[k] >= behind[k])
            return k;
    return INT32_MAX;
}

bool myers_middle(Side old, Side new, int64_t budget, bool forecast, int32_t *space, Middle *found)
{
    const int32_t n = old.length, m = new.length, *a = old.tokens, *b = new.tokens;
    int32_t *ahead = space + m + 1, *behind = ahead + n + m + 3;
    Diagonals from_start = {0, 0}, from_end = {n - m, n - m};
    ahead[0] = 0;
    behind[n - m] = n;
    /* Progress is x + y. The searches cannot meet while the furthest of each are apart. */
    int32_t front = 0, back = n + m, k;
    int64_t steps = 0;
    for (int32_t edits = 1; steps <= budget; edits++) {
        widen(&from_start, ahead, n, m, -1);
        front = 0;
        for (k = from_start.low; k <= from_start.high; k += 2) {
            int32_t x = MAX(ahead[k - 1] + 1, ahead[k + 1]);
            while (x < n && x - k < m && a[x] == b[x - k])
                x++, steps++;
            ahead[k] = x;
            front = MAX(front, 2 * x - k);
        }
        if (front >= back && (k = meeting(from_start, from_end, ahead, behind)) != INT32_MAX) {
            *found = (Middle){ahead[k], ahead[k] - k, 2 * edits - 1};
            return true;
        }
        widen(&from_end, behind, n, m, n + m + 1);
        back = n + m;
        for (k = from_end.low; k <= from_end.high; k += 2) {
            int32_t x = MIN(behind[k + 1] - 1, behind[k - 1]);
            while (x > 0 && x - k > 0 && a[x - 1] == b[x - k - 1])
                x--, steps++;
            behind[k] = x;
            back = MIN(back, 2 * x - k);
        }
        if (front >= back && (k = meeting(from_start, from_end, ahead, behind)) != INT32_MAX) {
            *found = (Middle){behind[k], behind[k] - k, 2 * edits};
            return true;
        }
        steps += (int64_t)STEPS_PER_DIAGONAL * ((from_start.high - from_start.low) / 2 +
                                                (from_end.high - from_end.low) / 2 + 2);
        if (forecast && edits % FORECAST_EVERY == 0 && steps > budget / FORECAST_EVERY) {
            double done = (double)(n + m - (back - front)) / (n + m);
            if ((double)steps > (double)budget * done * done)
                break;
        }
    }
    return false;
}
