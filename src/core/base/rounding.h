/* Every product is rounded before it is added, as the source says. Compilers
 * otherwise fuse the two where the processor can, and a fit would then depend
 * on the processor. CRAN allows no flag for this, so every source reaches this
 * file, through index.h or numbers.h, before it defines a function. */
#ifndef MQSI_ROUNDING_H
#define MQSI_ROUNDING_H

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("fp-contract=off")
#else
#pragma STDC FP_CONTRACT OFF
#endif

/* Under -ffp-contract=fast clang disregards the above, but not this. */
#if defined(__clang__) && __clang_major__ >= 12 && defined(__FMA__)
#pragma clang fp exceptions(maytrap)
#endif

#endif
