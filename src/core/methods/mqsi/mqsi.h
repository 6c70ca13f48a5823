/* The part of MQSI that other estimates build on. */
#ifndef MQSI_MQSI_H
#define MQSI_MQSI_H

#include "fit/search.h"

/* The arrays of scratch that it takes, besides a search's. */
enum { TOWARDS_FACET_ARRAYS = 5 };

/* Its three searches, and the stencil before them. */
enum { TOWARDS_FACET_REACH = 3 * SEARCH_REACH + 16 };

/* Repairs the estimates in job.out towards the repaired facet fit. */
void repair_towards_facet(Job job, Searcher searcher);

#endif
