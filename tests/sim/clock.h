/*
 * The simulation's time.  This program defines clock_gettime() itself, so the daemon and libevent
 * read it unawares.  Other threads, and this one outside a simulation, see the real clocks.
 */
#ifndef TESTS_SIM_CLOCK_H
#define TESTS_SIM_CLOCK_H

#include "base/clock.h"

#define SECOND UINT64_C(1000)
#define MINUTE (60 * SECOND)

void clock_take_over(void);
void clock_hand_back(void);
void clock_advance(uint64_t milliseconds);

#endif
