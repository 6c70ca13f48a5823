/* How a method describes itself. Its file ends in a list of these, closed by
 * one with no name, and glue/methods.c names that list. */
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

/* The field is filled from the setting of its name, and is zero without one. */
typedef struct {
  const char *name;
  size_t offset;
  SettingKind kind;
  const char *const *choices;
} Setting;

/* These two speak of the type `Settings` that the method's file defines. */
#define SETTING(field) .name = #field, .offset = offsetof(Settings, field)
#define WITH_SETTINGS(list) .settings = list, .settings_size = sizeof(Settings)

/* The largest job of a fit. */
typedef struct {
  Index n, room; /* knots of the mesh, and of the results */
  int threads;
  const void *settings;
} Size;

typedef struct {
  const char *name;
  /* A job is passed by value, so its scratch is free when this returns. */
  Status (*fit)(Job job);
  const Form *form;
  int arrays;                        /* of scratch, each as long as the curve */
  size_t (*more_scratch)(Size size); /* in doubles; may be NULL */
  const Setting *settings;           /* closed by one with no name */
  size_t settings_size;
  /* The most knots that it may return, if it returns its own (Job.own). A
   * curve's room must hold those of all its segments. A lone point reaches only
   * a method that reads secants. */
  Index (*room)(const Data *data, const void *settings);
  /* For "periodic": beyond this many knots, data have no effect. */
  Index reach;
  bool repairs;       /* fills `kept` */
  bool slow;          /* must be able to pause within a curve */
  bool reads_secants; /* y holds the secants; each curve's last y is unused */
} Method;

#endif
