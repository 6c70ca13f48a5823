/* Weighted least squares with banded rows, by Givens rotations without square
 * roots (Gentleman 1973). Unlike normal equations, rotations keep their
 * accuracy when the weights of the rows differ by many orders of magnitude.
 * Each lane is a problem of its own. Include a lanes_*.h file first. */
#ifndef MQSI_KERNEL_GIVENS_H
#define MQSI_KERNEL_GIVENS_H

enum { ROW_WIDTH = 4 };

/* The term weight * (entry . c - target)^2 of a sum of squares, where c starts
 * at the row's first column. In a triangle, row j starts at column j with a 1.
 */
typedef struct {
  Lanes weight, entry[ROW_WIDTH], target;
} Row;

enum { ROW_DOUBLES = ROW_WIDTH + 2 };

/* A ridge that saves dividing by zero. For entries and weights near 1 it is
 * above their squared rounding errors, and far below anything else. */
#define EMPTY_ROW_WEIGHT 1e-22

KERNEL void clear_triangle(Row *triangle, Index rows) {
  const Lanes zero = lanes_of(0);
  for (Index j = 0; j < rows; j++)
    triangle[j] = (Row){
        lanes_of(EMPTY_ROW_WEIGHT), {lanes_of(1), zero, zero, zero}, zero};
}

/* Adds a row to the ROW_WIDTH rows of a triangle that start at its first
 * column, and returns the rise in the least sum of squares. Rows must come in
 * the order of their first columns. */
KERNEL Lanes rotate_in(Row *triangle, Row row) {
  UNROLLED for (int k = 0; k < ROW_WIDTH; k++) {
    Row *own = triangle + k;
    const Lanes lead = row.entry[k], pull = row.weight * lead;
    const Lanes weight = own->weight + pull * lead, per_weight = 1 / weight;
    const Lanes kept = own->weight * per_weight, taken = pull * per_weight;
    UNROLLED for (int m = k + 1; m < ROW_WIDTH; m++) {
      const Lanes entry = row.entry[m];
      row.entry[m] -= lead * own->entry[m - k];
      own->entry[m - k] = kept * own->entry[m - k] + taken * entry;
    }
    const Lanes target = row.target;
    row.target -= lead * own->target;
    own->target = kept * own->target + taken * target;
    own->weight = weight;
    row.weight *= kept;
  }
  return row.weight * row.target * row.target;
}

/* Overwrites the right side `c` of the first `rows` rows with the solution. */
KERNEL void back_substitute(const Row *triangle, Index rows, Lanes *c) {
  Lanes next[ROW_WIDTH - 1] = {lanes_of(0), lanes_of(0), lanes_of(0)};
  for (Index j = rows - 1; j >= 0; j--) {
    const Lanes *entry = triangle[j].entry;
    c[j] = c[j] - entry[3] * next[2] - entry[2] * next[1] - entry[1] * next[0];
    next[2] = next[1];
    next[1] = next[0];
    next[0] = c[j];
  }
}

#endif
