#include "stats/sample.h"

#include "stats/sample/cdf.h"

typedef struct {
  Reading reading;
  Smoother smoother;
  Mixture mixture;
} Workspace;

static size_t room_bytes(Index n) { return (size_t)(n + 8) * sizeof(Cell); }

size_t sample_scratch_bytes(Index n) {
  return sizeof(Workspace) + room_bytes(n) + reading_scratch_bytes(n);
}

bool smooth_sample(const Sample *sample, void *scratch, SampleCdf *cdf) {
  Workspace *w = scratch;
  Cell *room = (Cell *)(w + 1);
  if (!read_sample(sample, (char *)room + room_bytes(sample->n), &w->reading))
    return false;
  fit_mixture(&w->reading.cells, &w->smoother, room, &w->mixture);
  assemble_cdf(&w->reading, &w->mixture, sample->ends_at_data, cdf);
  return true;
}
