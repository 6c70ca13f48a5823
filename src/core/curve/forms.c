/* The list of forms, and what they answer alike. */
#include "curve/form.h"

static const Form *const FORMS[] = {&QUINTIC_FORM,         &CUBIC_FORM,
                                    &RATIONAL_OUTER_FORM,  &RATIONAL_INNER_FORM,
                                    &QUADRATIC_MEANS_FORM, &QUARTIC_MEANS_FORM,
                                    &BSPLINE_FORM};

const Form *find_form(const char *name) {
  for (size_t k = 0; k < sizeof FORMS / sizeof *FORMS; k++)
    if (strcmp(FORMS[k]->name, name) == 0)
      return FORMS[k];
  return NULL;
}

void describe_piece(const Curve *curve, Index piece, double *row) {
  if (curve->form->describe) {
    curve->form->describe(curve, piece, row);
    return;
  }
  double factorial = 1;
  row[0] = curve->y[piece];
  for (int k = 1; k < curve->form->layout(curve).order; k++) {
    factorial *= k;
    row[k] =
        narrow(piece_derivative(curve, piece, curve->x[piece], k)) / factorial;
  }
}
