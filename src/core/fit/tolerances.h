/* The allowances for rounding in the sharp monotonicity check. */
#ifndef MQSI_TOLERANCES_H
#define MQSI_TOLERANCES_H

/* Relative: 64 times the machine precision. */
static const double ROUNDING_ERROR = 0x1p-46;

/* Absolute: far more than the discriminant can lose through underflow. */
static const double UNDERFLOW_ERROR = 0x1p-900;

#endif
