#include "base/dyadic.h"

#include "base/numbers.h"

static uint32_t *zeroed_limbs(Pool *pool, int length) {
  uint32_t *limb = pool->next;
  pool->next += length;
  memset(limb, 0, (size_t)length * sizeof *limb);
  return limb;
}

static Dyadic trimmed(Dyadic a) {
  while (a.length > 0 && a.limb[a.length - 1] == 0)
    a.length--;
  while (a.length > 0 && a.limb[0] == 0) {
    a.limb++;
    a.shift++;
    a.length--;
  }
  return a.length > 0 ? a : (Dyadic){0, 0, 0, a.limb};
}

Dyadic dyadic_of(Pool *pool, double finite) {
  const Wide wide = widen(fabs(finite), 0);
  const int top = (int)ceil(wide.exponent / 32.0);
  double rest = ldexp(wide.significand, wide.exponent - 32 * top);
  uint32_t *limb = zeroed_limbs(pool, 3);
  for (int k = 2; k >= 0; k--) {
    rest *= 0x1p32;
    limb[k] = (uint32_t)rest;
    rest -= limb[k];
  }
  return trimmed((Dyadic){sign_of(finite), top - 3, 3, limb});
}

Dyadic dyadic_times(Pool *pool, Dyadic a, Dyadic b) {
  uint32_t *limb = zeroed_limbs(pool, a.length + b.length);
  for (int i = 0; i < a.length; i++) {
    uint64_t carry = 0;
    for (int j = 0; j < b.length; j++) {
      carry += (uint64_t)a.limb[i] * b.limb[j] + limb[i + j];
      limb[i + j] = (uint32_t)carry;
      carry >>= 32;
    }
    limb[i + b.length] = (uint32_t)carry;
  }
  return trimmed(
      (Dyadic){a.sign * b.sign, a.shift + b.shift, a.length + b.length, limb});
}

static int64_t signed_limb(Dyadic a, int place) {
  const int k = place - a.shift;
  return k >= 0 && k < a.length ? a.sign * (int64_t)a.limb[k] : 0;
}

/* Writes the limbs of sign (a + b), and says whether that is non-negative. */
static bool write_sum(Dyadic a, Dyadic b, Dyadic sum, uint32_t *limb) {
  int64_t carry = 0;
  for (int k = 0; k < sum.length; k++) {
    const int place = sum.shift + k;
    carry += sum.sign * (signed_limb(a, place) + signed_limb(b, place));
    limb[k] = (uint32_t)carry;
    carry = (carry - limb[k]) / (INT64_C(1) << 32);
  }
  return carry == 0;
}

Dyadic dyadic_plus(Pool *pool, Dyadic a, double factor, Dyadic b) {
  b = dyadic_times(pool, dyadic_of(pool, factor), b);
  const int low = a.shift < b.shift ? a.shift : b.shift;
  const int a_top = a.shift + a.length, b_top = b.shift + b.length;
  const int length = (a_top > b_top ? a_top : b_top) + 1 - low;
  uint32_t *limb = zeroed_limbs(pool, length);
  Dyadic sum = {1, low, length, limb};
  if (!write_sum(a, b, sum, limb)) {
    sum.sign = -1;
    write_sum(a, b, sum, limb);
  }
  return trimmed(sum);
}
