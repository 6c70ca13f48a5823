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
  SETTING_PER_KNOT,  /* const double *, from Job.first_knot on */
  SETTING_PER_CURVE  /* const double *, at Job.curve */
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
  Index n;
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
  bool repairs;            /* fills `kept` */
  bool slow;               /* must be able to pause within a curve */
  bool levels_near_equals; /* nearly_equal() values get a zero secant */
  bool reads_secants; /* y holds the secants; each curve's last y is unused */
} Method;

#endif
