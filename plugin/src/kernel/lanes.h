// The number types of this build, and how particles get into them.
#pragma once

#ifdef MEMRODS_EXACT
#include "lanes_exact.h"
#else
#include "lanes_mixed.h"
#endif

namespace memrods::MEMRODS_BUILD {

constexpr Place PLACE_STEP = sizeof(Record) / PLACE_BYTES;

MEMRODS_INLINE Record &record_at(const Particles &particles, Place place) {
  return *reinterpret_cast<Record *>(static_cast<char *>(particles.records) +
                                     std::size_t{place} * PLACE_BYTES);
}

MEMRODS_INLINE double square(double value) { return value * value; }

} // namespace memrods::MEMRODS_BUILD
