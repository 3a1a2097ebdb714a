// The mixed-precision builds: pair arithmetic in floats, one particle per lane.
//
// Positions are 32-bit fixed-point numbers that wrap around. The difference of two nearby ones is
// still right, and as accurate in a huge box, or far from the origin, as in a small one.
#pragma once

#include "shuffle.h"

namespace memrods::MEMRODS_BUILD {

constexpr double RESOLUTION = 0x1p-24;

using Scalar = float;
using Real = Floats;
using Places = Words;
using Vector = Vec3<Real>;
using Position = Vec3<Words>;

MEMRODS_INLINE Scalar lane(const Real &value, int k) { return value[k]; }

// Sums over many particles, in double precision.
struct Total {
  double sums[LANES] = {};
  MEMRODS_INLINE void add(Real value) {
    for (int k = 0; k < LANES; ++k) sums[k] += value[k];
  }
  MEMRODS_INLINE double value() const {
    double sum = 0;
    for (double part : sums) sum += part;
    return sum;
  }
};

struct Record {
  std::uint32_t position[3];
  Scalar slope;
  Scalar t[3];
  std::int32_t type;
};

struct Particle {
  Position position;
  Real slope;
  Vector t;
  Ints type;
};

MEMRODS_INLINE void fill(Record &record, const Particles &particles, int atom) {
  using DoubleQuad = double __attribute__((vector_size(32)));
  const double *x = particles.x + 3 * std::size_t(atom);
  // Adding this rounds to a whole number of length units, which lands in the low bits.
  const double rounder = 0x1.8p52 * particles.length_unit;
  for (int axis = 0; axis < 3; ++axis) {
    const double shifted = x[axis] + rounder;
    record.position[axis] = std::uint32_t(load<std::uint64_t>(&shifted));
  }
  DoubleQuad exact_mu;
  std::memcpy(&exact_mu, particles.mu + 4 * std::size_t(atom), sizeof exact_mu);
  const Quad mu = __builtin_convertvector(exact_mu, Quad);
  // The tiny term spares atoms that have no orientation, under other styles of a hybrid one.
  const Quad t = mu / (mu[3] + 1e-30f);
  std::memcpy(reinterpret_cast<char *>(&record) + sizeof(Quad), &t, sizeof t);
  record.type = particles.type[atom];
}

struct RecordAddress {
  const void *records;
  const Place *places;
  MEMRODS_INLINE const char *operator()(int k) const {
    return static_cast<const char *>(records) + std::size_t{places[k]} * PLACE_BYTES;
  }
};

MEMRODS_INLINE Particle fetch(const void *records, const Place *places) {
  const auto [low, high] = gather_octets(RecordAddress{records, places});
  return {
      {Words(low.a), Words(low.b), Words(low.c)}, low.d, {high.a, high.b, high.c}, Ints(high.d)};
}

MEMRODS_INLINE Position fetch_position(const void *records, const Place *places) {
  const Quads low = gather_quads(RecordAddress{records, places});
  return {Words(low.a), Words(low.b), Words(low.c)};
}

MEMRODS_INLINE Position splat_position(const Record &record) {
  return {Words{} + record.position[0], Words{} + record.position[1], Words{} + record.position[2]};
}

MEMRODS_INLINE Vector difference(const Position &a, const Position &b, Scalar length_unit) {
  const Position d = a - b;
  return splat(length_unit) *
         Vector{to_floats(Ints(d.x)), to_floats(Ints(d.y)), to_floats(Ints(d.z))};
}

MEMRODS_INLINE Alignment<Real> look_up(const AlignmentTable &table, Ints entry) {
  const Quads k = gather_quads([&](int lane) { return table.single + entry[lane]; });
  return {k.a, k.b, k.c, k.d};
}

} // namespace memrods::MEMRODS_BUILD
