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

#if defined(__x86_64__)
#include <immintrin.h>

typedef uint64_t FourWords __attribute__((vector_size(32), aligned(8), may_alias));
#define LOW_PRODUCTS(a, b) (FourWords) _mm256_mul_epu32((__m256i)(a), (__m256i)(b))

// The same sum, four terms at a time, by long multiplication of 32-bit halves.
__attribute__((target("avx2"))) static inline uint64_t digest_avx2(const double* numbers,
                                                                   const uint64_t* keys,
                                                                   ptrdiff_t size) {
  FourWords sums = {0};
  ptrdiff_t i = 0;
  for (; i + 4 <= size; i += 4) {
    const FourWords b = *(const FourWords*)(keys + i), a = *(const FourWords*)(numbers + i) ^ b;
    const FourWords low = LOW_PRODUCTS(a, b), first = LOW_PRODUCTS(a >> 32, b) + (low >> 32);
    const FourWords second = LOW_PRODUCTS(a, b >> 32) + (first & 0xFFFFFFFF);
    const FourWords high = LOW_PRODUCTS(a >> 32, b >> 32) + (first >> 32) + (second >> 32);
    sums += high ^ (FourWords)_mm256_blend_epi32((__m256i)low, (__m256i)(second << 32), 0xAA);
  }
  return sums[0] + sums[1] + sums[2] + sums[3] + digest(numbers + i, keys + i, size - i);
}
#else
#define digest_avx2 digest
#endif

static inline void gather(uint64_t* row, const double* numbers, const int64_t* indices,
                          ptrdiff_t size) {
#pragma GCC unroll 4
  for (ptrdiff_t i = 0; i < size; ++i) row[i] = word_of(numbers + indices[i]);
}

// A ring's next row has left the cache. Asked for early, it arrives while the blocks run.
static inline void prefetch(uint64_t* row, ptrdiff_t size) {
  for (ptrdiff_t i = 0; i < size; i += 8) __builtin_prefetch(row + i, 1);
}
