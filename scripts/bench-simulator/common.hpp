// Each kernel is idle at random in one cycle of four, so that no state repeats and nothing can be skipped.
#pragma once
#include <cstdint>

struct Noise {
  uint32_t state;
  explicit Noise(int kernel) : state(2654435761u * (kernel + 1)) {}
  bool Idle() {
    state ^= state << 13;
    state ^= state >> 17;
    state ^= state << 5;
    return (state & 3) == 0;
  }
};
