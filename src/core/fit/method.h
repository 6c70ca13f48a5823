/* The descriptor of a fitting method. A method's file ends in an array of
 * descriptors, terminated by one with no name, and glue/methods.c lists that
 * array. */
#ifndef MQSI_METHOD_H
#define MQSI_METHOD_H

#include "curve/form.h"
#include "fit/job.h"

/* The type of a field of a method's settings. */
typedef enum {
  SETTING_FLAG,      /* bool */
  SETTING_NUMBER,    /* double */
  SETTING_CHOICE,    /* int: a position in `choices` */
  SETTING_PER_PIECE, /* Parameter */
  SETTING_PER_KNOT,  /* const double *, from Data.first_knot on */
  SETTING_PER_CURVE  /* const double *, at Data.curve */
} SettingKind;

/* A field of a method's settings. It is filled from the R setting of the same
 * name, and is zero if there is none. */
typedef struct {
  const char *name;
  size_t offset;
  SettingKind kind;
  const char *const *choices;
} Setting;

/* These two macros refer to the type `Settings` of the method's own file. */
#define SETTING(field) .name = #field, .offset = offsetof(Settings, field)
#define WITH_SETTINGS(list) .settings = list, .settings_size = sizeof(Settings)

/* The size of the largest job of a fit. */
typedef struct {
  Index n, room; /* knots of the mesh, and of the results */
  int threads;
  const void *settings;
} Size;

typedef struct {
  const char *name;
  /* The job is passed by value, so the scratch that it takes is free again
   * afterwards. */
  Status (*fit)(Job job);
  const Form *form;
  int arrays; /* scratch arrays, each as long as the mesh */
  size_t (*more_scratch)(Size size); /* in doubles; may be NULL */
  const Setting *settings;           /* terminated by one with no name */
  size_t settings_size;
  /* For a method that adds knots (Job.own), the most knots that it can return;
   * otherwise NULL. The result for a curve must be at least the sum of those
   * for its segments. A single point is passed only to a method that reads
   * secants. */
  Index (*room)(const Data *data, const void *settings);
  /* Data more than this many knots away have no effect. A periodic fit repeats
   * that many points beyond each end. */
  Index reach;
  bool repairs;       /* fills `kept` */
  bool slow;          /* must check for interrupts within a curve */
  bool reads_secants; /* y holds the secants; each curve's last y is unused */
} Method;

#endif
