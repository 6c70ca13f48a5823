/* What the fit of one component was told or inferred. It is saved for print()
 * and summary(), and no query reads it. A field that does not apply is NaN. */
#ifndef MQSI_DIST_INFERRED_H
#define MQSI_DIST_INFERRED_H

typedef enum {
  INFERRED_RESOLUTION,     /* the step of most values; 0 if they are exact */
  INFERRED_HEAPING,        /* the coarsest step that some were rounded to */
  INFERRED_WEIGHT_TYPE,    /* 1 for frequencies, 2 for sampling weights */
  INFERRED_EFFECTIVE_SIZE, /* of a sample with no censoring */
  INFERRED_ADJUST,         /* as it was given */
  INFERRED_EVENTS, /* in a Surv object: the values that are not right-censored
                    */
  INFERRED_FOLLOW_UP,   /* the last time, if any row is right-censored or enters
                           late */
  INFERRED_SMOOTHED_BY, /* the mean distance that smoothing moved a quantile */
  INFERRED_FIELDS
} InferredField;

#endif
