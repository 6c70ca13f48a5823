/* The part of MQSI that other estimates build on. */
#ifndef MQSI_MQSI_H
#define MQSI_MQSI_H

#include "fit/search.h"

/* The scratch arrays that repair_towards_facet() takes, besides those of a
 * search. */
enum { TOWARDS_FACET_ARRAYS = 5 };

/* Its reach in knots: that of three searches, and of the estimates before them.
 */
enum { TOWARDS_FACET_REACH = 3 * SEARCH_REACH + 16 };

/* Repairs the estimates in job.out, using the repaired facet fit as the anchor.
 */
void repair_towards_facet(Job job, Searcher searcher);

#endif
