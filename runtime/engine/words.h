// Passes over the bits of all signals, once a tick.
#pragma once
#include <stddef.h>
#include <stdint.h>
#include <string.h>

static inline uint64_t word_of(const double* number) {
  uint64_t word;
  memcpy(&word, number, sizeof word);
  return word;
}

// Adding one to an all-ones exponent carries into the sign bit.
static inline int any_not_finite(const double* numbers, ptrdiff_t size) {
  uint64_t carries = 0;
  for (ptrdiff_t i = 0; i < size; ++i)
    carries |= (word_of(numbers + i) & 0x7FF0000000000000u) + 0x0010000000000000u;
  return (int)(carries >> 63);
}

// Part of the log format. A sum of keyed terms does not depend on the arena's layout, and a
// zero key leaves its number out, so a later release can check this release's logs.
static inline uint64_t digest(const double* numbers, const uint64_t* keys, ptrdiff_t size) {
  uint64_t sum = 0;
  for (ptrdiff_t i = 0; i < size; ++i) {
    unsigned __int128 product = (unsigned __int128)(word_of(numbers + i) ^ keys[i]) * keys[i];
    sum += (uint64_t)product ^ (uint64_t)(product >> 64);
  }
  return sum;
}
