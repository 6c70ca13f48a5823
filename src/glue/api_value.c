/* One value from C, the call that an ODE solver or a simulation repeats.
 *
 * Such a call is bound by one chain of dependent steps: find the piece, divide,
 * then Horner's rule. A branch that the processor foresees takes the finding
 * off that chain, so each function here guesses a piece and tests it. The
 * arithmetic is that of the vector kernels, and so are the bits. */
#define LANES_ASSUME_FMA /* takes_frames() sees to that */
#include "base/lanes_portable.h"

#include "curve/locate.h"
#include "glue/api.h"
#include "query/kernel_shortcut.h"

/* The instructions of the simd128 back end; see lanes_simd128.h. */
#if !defined(HAS_SIMD128_BACKEND) || !defined(__x86_64__)
#define WITH_FMA INLINES_ALL
#elif defined(__clang__)
#define WITH_FMA INLINES_ALL __attribute__((target("avx,fma")))
#else
#define WITH_FMA                                                               \
  INLINES_ALL __attribute__((target("avx,fma,prefer-vector-width=128")))
#endif

/* Keeps a rare path, and its need for a stack frame, out of the common one. */
#ifdef __GNUC__
#define OUT_OF_LINE __attribute__((noinline))
#else
#define OUT_OF_LINE
#endif

OUT_OF_LINE static mqsi_status any_value(const mqsi_curve *curve, double x,
                                         double *out) {
  return handle_derivatives(curve, &x, 1, 0, out);
}

static mqsi_status any_value_near(const mqsi_curve *curve, double x,
                                  size_t *hint, double *out) {
  (void)hint;
  return any_value(curve, x, out);
}

WITH_FMA static inline mqsi_status
value_in_piece(const Handle *handle, Index piece, double x, double *out) {
  const PieceFrame *frame = handle->frames + piece;
  const Piece terms = repeat_record(handle->curve.records + piece);
  const double t = (x - frame->start) / frame->width;
  double value;
  if (SELDOM(!try_shortcut(&terms, t, &value)))
    value = rounded(polynomial_value(&terms, t));
  *out = lesser(greater(value, frame->low), frame->high) *
         handle->curve.units.y_unit;
  return MQSI_OK;
}

/* For x inside the knots. */
static inline Index guided_piece(const Curve *curve, double x) {
  const int32_t *cell = curve->guide + cell_of(grid_of(curve), x);
  return SELDOM(x >= curve->x[cell[0] + 1]) ? locate_in_cell(curve->x, cell, x)
                                            : cell[0];
}

WITH_FMA static mqsi_status series_value(const mqsi_curve *curve, double x,
                                         double *out) {
  const Handle *handle = handle_of(curve);
  if (SELDOM(!is_inside(&handle->curve, x)))
    return any_value(curve, x, out);
  return value_in_piece(handle, guided_piece(&handle->curve, x), x, out);
}

/* One comparison tests both ends: doubles that are not negative are ordered as
 * their bits are, and any other has larger bits. A point whose offset rounds up
 * to the width is missed, and then found by the guide. */
static inline bool surely_holds(const PieceFrame *frame, double x) {
  return bits_of(x - frame->start) < bits_of(frame->width);
}

WITH_FMA static mqsi_status series_value_near(const mqsi_curve *curve, double x,
                                              size_t *hint, double *out) {
  const Handle *handle = handle_of(curve);
  size_t piece = *hint;
  if (SELDOM(piece >= (size_t)handle->curve.n - 1 ||
             !surely_holds(handle->frames + piece, x))) {
    if (!is_inside(&handle->curve, x))
      return any_value(curve, x, out);
    *hint = piece = (size_t)guided_piece(&handle->curve, x);
  }
  return value_in_piece(handle, (Index)piece, x, out);
}

bool takes_frames(const Curve *curve) {
  /* cppcheck-suppress knownConditionTrueFalse */
  return fastest_backend() >= BACKEND_SIMD128 && curve->n > 1 &&
         curve->form->records == RECORDS_POWERS;
}

void prepare_values(Handle *handle, PieceFrame *frames) {
  const Curve *curve = &handle->curve;
  const bool clamps = curve->shape == SHAPE_MONOTONE;
  for (Index i = 0; frames && i + 1 < curve->n; i++) {
    const double y0 = curve->records[i].y0, y1 = curve->records[i].y1;
    /* A jump from 0 to -0 has the width -0, whose bits are large. */
    frames[i] = (PieceFrame){curve->x[i], fabs(curve->x[i + 1] - curve->x[i]),
                             clamps ? lesser(y0, y1) : -INFINITY,
                             clamps ? greater(y0, y1) : INFINITY};
  }
  handle->frames = frames;
  handle->head.value = frames ? series_value : any_value;
  handle->head.value_near = frames ? series_value_near : any_value_near;
}
