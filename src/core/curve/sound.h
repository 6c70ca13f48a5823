/* What sound.c and kernel_sound.h share. */
#ifndef MQSI_SOUND_H
#define MQSI_SOUND_H

#include "curve/curve.h"

/* Each needs at least a vector of values or pieces. */
typedef struct {
  bool (*values)(const double *values, Index count, double scale, double limit);
  bool (*pieces)(const Curve *curve, double limit);
} SoundKernels;

DECLARE_KERNELS(SoundKernels, sound_kernels)

#endif
