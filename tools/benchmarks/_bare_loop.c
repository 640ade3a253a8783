// The floor for wake-up lateness: sleep to absolute deadlines, and do nothing else.
#include <stdint.h>
#include <time.h>

static int64_t now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1000000000LL + time.tv_nsec;
}

__attribute__((visibility("default"))) void bare_loop(int64_t period, int64_t count,
                                                      int64_t* lateness) {
  int64_t deadline = now();
  for (int64_t i = 0; i < count; ++i) {
    deadline += period;
    struct timespec time = {deadline / 1000000000, deadline % 1000000000};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, 0);
    lateness[i] = now() - deadline;
    if (lateness[i] >= period) deadline += lateness[i];  // as our default policy does
  }
}
