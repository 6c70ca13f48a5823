#include "dist/from_sample/ties/intervals.h"

#include "base/sort.h"

typedef struct {
  Ranked *ranked;
  double *key;
  int *row;
} SortRoom;

size_t interval_scratch_bytes(Index n) {
  return (size_t)n * (2 * sizeof(Ranked) + 2 * sizeof(double));
}

static SortRoom sort_room_in(void *scratch, Index n) {
  double *key = (double *)(void *)((Ranked *)scratch + 2 * n);
  return (SortRoom){scratch, key, (int *)(void *)(key + n)};
}

/* A stable sort by `room.key`. */
static void sort_by_key(const IntervalList *list, SortRoom room) {
  Interval *copy = (Interval *)(void *)room.ranked;
  for (Index i = 0; i < list->n; i++)
    room.row[i] = (int)i;
  sort_rows(room.key, room.row, list->n, room.ranked);
  memcpy(copy, list->at, (size_t)list->n * sizeof *copy);
  for (Index i = 0; i < list->n; i++)
    list->at[i] = copy[room.row[i]];
}

void merge_intervals(IntervalList *list, void *scratch) {
  const SortRoom room = sort_room_in(scratch, list->n);
  Interval *at = list->at;
  bool any_has_width = false;
  for (Index i = 0; i < list->n; i++) {
    room.key[i] = at[i].high + 0.0;
    any_has_width |= at[i].low < at[i].high;
  }
  sort_by_key(list, room);
  if (any_has_width) {
    for (Index i = 0; i < list->n; i++)
      room.key[i] = at[i].low + 0.0;
    sort_by_key(list, room);
  }
  Index kept = 0;
  for (Index i = 0; i < list->n; i++)
    if (kept > 0 && at[i].low == at[kept - 1].low &&
        at[i].high == at[kept - 1].high)
      at[kept - 1].count += at[i].count;
    else
      at[kept++] = at[i];
  list->n = kept;
}
