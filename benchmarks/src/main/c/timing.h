/* What the peers' programs share. Each prints one line: its median in ms, a space, its method. */
#ifndef OUTPACE_TIMING_H
#define OUTPACE_TIMING_H

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { FEWEST_SAMPLES = 3, MOST_SAMPLES = 20000 };

static inline void require(int condition, const char *complaint) {
  if (!condition) {
    fprintf(stderr, "%s\n", complaint);
    exit(1);
  }
}

static inline int size_argument(const char *text) {
  char *end;
  long value = strtol(text, &end, 10);
  require(*end == '\0' && value > 0 && value <= 1 << 24, "A size must be from 1 to 16777216.");
  return (int)value;
}

static inline void *allocate(size_t count, size_t size) {
  void *memory = aligned_alloc(64, (count * size + 63) / 64 * 64);
  require(memory != NULL, "Memory ran out; choose smaller sizes.");
  return memory;
}

static inline double time_once(void (*work)(void)) {
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  work();
  clock_gettime(CLOCK_MONOTONIC, &end);
  return 1e3 * (end.tv_sec - start.tv_sec) + 1e-6 * (end.tv_nsec - start.tv_nsec);
}

static inline int ascending(const void *left, const void *right) {
  double difference = *(const double *)left - *(const double *)right;
  return difference < 0 ? -1 : difference > 0;
}

/* Repeats work that has run once already, until the budget is spent. */
static inline double median_ms(void (*work)(void), double budget_ms) {
  static double samples[MOST_SAMPLES];
  int count = 0;
  while (count < FEWEST_SAMPLES || (budget_ms > 0 && count < MOST_SAMPLES)) {
    samples[count] = time_once(work);
    budget_ms -= samples[count++];
  }
  qsort(samples, count, sizeof(double), ascending);
  return samples[count / 2];
}

#endif
