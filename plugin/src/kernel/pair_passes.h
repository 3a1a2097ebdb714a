// The two passes over the neighbour list: densities, then forces and torques.
//
// The list holds every pair twice, so a lane only ever adds to its own centre.
#pragma once

#include "potential.h"
#include "tally.h"

namespace memrods::MEMRODS_BUILD {

MEMRODS_INLINE int centres_from(int first, int owned) {
  return owned - first < LANES ? owned - first : LANES;
}

template <bool usual>
void density_pass(const PairJob &job) {
  const Constants c = narrow(job.constants);
  const void *records = job.particles.records;
  const Scalar unit = Scalar(job.particles.length_unit);
  const Results &results = job.results;
  const Block *block = job.list.blocks;
  const Place *centres = job.list.rows;
  double energy = 0;

  for (int first = 0; first < job.particles.owned; first += LANES, ++block) {
    const Position centre = fetch_position(records, centres);
    Real density{};
    for (int row = 1; row <= block->near_rows; ++row) {
      const Vector d = difference(centre, fetch_position(records, centres + row * LANES), unit);
      density += density_weight<usual>(c, squared_distance(d)).value;
    }

    const Attraction embedding = attraction(c, density);
    const int count = centres_from(first, job.particles.owned);
    for (int k = 0; k < count; ++k)
      record_at(job.particles, centres[k]).slope = lane(embedding.slope, k);
    if (results.energy)
      for (int k = 0; k < count; ++k) energy += lane(embedding.value, k);
    if (results.atom_energy)
      for (int k = 0; k < count; ++k)
        results.atom_energy[job.list.centre_atoms[first + k]] += lane(embedding.value, k);
    centres += (block->rows + 1) * LANES;
  }
  if (results.energy) *results.energy += energy;
}

// What one block of centres has gathered so far.
struct CentreSums {
  Vector gradient{}, orientation_gradient{};
  Tally tally;
};

template <bool usual, bool typed, bool tallied>
void force_pass(const PairJob &job) {
  const Constants c = narrow(job.constants);
  const void *records = job.particles.records;
  const Scalar unit = Scalar(job.particles.length_unit);
  const Results &results = job.results;
  const Alignment<double> &shared = job.alignment.exact[0];
  const Alignment<Real> uniform{splat(Scalar(shared.k_bend)), splat(Scalar(shared.k_tilt)), {}, {}};
  const Block *block = job.list.blocks;
  const Place *centres = job.list.rows;
  GlobalTally global;

  for (int first = 0; first < job.particles.owned; first += LANES, ++block) {
    const Particle i = fetch(records, centres);
    CentreSums sums;

    const auto add_row = [&](int row, bool near) __attribute__((always_inline)) {
      const Particle j = fetch(records, centres + row * LANES);
      const Vector d = difference(i.position, j.position, unit);
      const Separation s(d);
      const Alignment<Real> k =
          typed ? look_up(job.alignment, i.type * job.type_stride + j.type) : uniform;
      PairTerm term = bend_and_tilt<usual, typed>(c, k, s, i.t, j.t);
      if (near) {
        term.add(repulsion(c, s));
        term.r_slope += (i.slope + j.slope) * density_weight<usual>(c, s.r2).r_slope;
      }
      const Vector gradient = term.gradient(s, i.t, j.t);
      sums.gradient = sums.gradient + gradient;
      sums.orientation_gradient =
          sums.orientation_gradient + term.along_i * d - term.parallel * j.t;
      if (tallied) {
        sums.tally.energy += term.energy;
        sums.tally.add_virial(d, gradient);
      }
    };
    int row = 1;
    for (; row <= block->near_rows; ++row) add_row(row, true);
    for (; row <= block->rows; ++row) add_row(row, false);

    const Vector force = -sums.gradient, torque = cross(sums.orientation_gradient, i.t);
    const int count = centres_from(first, job.particles.owned);
    const int *atoms = job.list.centre_atoms + first;
    for (int k = 0; k < count; ++k) {
      add_lane(results.force, atoms[k], force, k);
      add_lane(results.torque, atoms[k], torque, k);
    }
    if (tallied) {
      const Tally tally = sums.tally;
      global.add(tally, splat(0.5));
      if (wants_per_atom(results))
        for (int k = 0; k < count; ++k) tally.credit_atom(results, atoms[k], k, 0.5);
    }
    centres += (block->rows + 1) * LANES;
  }
  global.report(results);
}

inline void densities(const PairJob &job) {
  has_usual_exponents(narrow(job.constants)) ? density_pass<true>(job) : density_pass<false>(job);
}

template <bool usual, bool typed>
void forces_with(const PairJob &job) {
  const bool tallied = job.results.energy || job.results.virial || wants_per_atom(job.results);
  tallied ? force_pass<usual, typed, true>(job) : force_pass<usual, typed, false>(job);
}

inline void forces(const PairJob &job) {
  const bool usual = has_usual_exponents(narrow(job.constants));
  if (job.type_stride)
    usual ? forces_with<true, true>(job) : forces_with<false, true>(job);
  else
    usual ? forces_with<true, false>(job) : forces_with<false, false>(job);
}

} // namespace memrods::MEMRODS_BUILD
