// The passes over the rods' bonds and angles, one term per lane.
#pragma once

#include "potential.h"
#include "tally.h"

namespace memrods::MEMRODS_BUILD {

// Up to LANES terms of `size` atoms each. Spare lanes repeat the first term, with no share.
template <int size>
struct Batch {
  int count = 0;
  int atoms[size][LANES];
  Place places[size][LANES];
  Scalar share[LANES]; // of the term's energy and virial that counts on this rank

  // Takes the next terms that belong to the job's rods; returns false when none is left.
  MEMRODS_INLINE bool refill(const RodJob &job, const int *&term, const int *end) {
    for (count = 0; count < LANES && term != end; term += size + 1) {
      if (!job.is_rod[job.particles.type[term[0]]]) continue;
      int acted_on = 0;
      for (int n = 0; n < size; ++n) {
        atoms[n][count] = term[n];
        places[n][count] = job.particles.place[term[n]];
        acted_on += acts_on(job, term[n]);
        prefetch_results(job.results, term[n]);
      }
      share[count++] = acted_on * (Scalar(1) / size);
    }
    if (count == 0) return false;
    for (int k = count; k < LANES; ++k) {
      for (int n = 0; n < size; ++n) atoms[n][k] = atoms[n][0], places[n][k] = places[n][0];
      share[k] = 0;
    }
    return true;
  }

  static MEMRODS_INLINE bool acts_on(const RodJob &job, int atom) {
    return job.newton || atom < job.particles.owned;
  }

  MEMRODS_INLINE void add(const RodJob &job, double *array, int n, const Vector &value) const {
    const SpreadVector spread(value);
    for (int k = 0; k < count; ++k)
      if (acts_on(job, atoms[n][k])) spread.add_to(array, atoms[n][k], k);
  }

  MEMRODS_INLINE void credit(const RodJob &job, const Tally &tally, GlobalTally &global) const {
    global.add(tally, load<Real>(share));
    if (!wants_per_atom(job.results)) return;
    const SpreadTally spread(tally);
    for (int n = 0; n < size; ++n)
      for (int k = 0; k < count; ++k)
        if (acts_on(job, atoms[n][k])) spread.credit(job.results, atoms[n][k], k, 1.0 / size);
  }
};

template <bool usual>
void bond_pass(const RodJob &job, GlobalTally &global) {
  const AlignmentWeight<usual> weight(job.constants, job.particles.length_unit);
  const Scalar unit = Scalar(job.particles.length_unit);
  Batch<2> batch;
  const int *next = job.bonds, *end = next + 3 * std::size_t(job.bond_count);
  while (batch.refill(job, next, end)) {
    const Particle i = fetch(job.particles.records, batch.places[0]);
    const Particle j = fetch(job.particles.records, batch.places[1]);
    const Vector d = difference(i.position, j.position);
    const Real r2 = dot(d, d), inv_r2 = 1 / r2;
    PairTerm term =
        bend_and_tilt<true>(weight(r2), look_up(job.alignment, i.type), d, inv_r2, i.t, j.t);
    term.add(bond(Scalar(job.k_bond), Scalar(job.bond_length), unit * sqrt(r2)));

    const Vector gradient = term.gradient(d, inv_r2, i.t, j.t);
    batch.add(job, job.results.force, 0, splat(-1 / unit) * gradient);
    batch.add(job, job.results.force, 1, splat(1 / unit) * gradient);
    batch.add(job, job.results.torque, 0, cross(term.along_i * d - term.parallel * j.t, i.t));
    batch.add(job, job.results.torque, 1, cross(term.along_j * d - term.parallel * i.t, j.t));
    Tally tally{term.energy};
    tally.add_virial(d, gradient);
    batch.credit(job, tally, global);
  }
}

inline void angle_pass(const RodJob &job, GlobalTally &global) {
  const Scalar unit = Scalar(job.particles.length_unit);
  Batch<3> batch;
  const int *next = job.angles, *end = next + 4 * std::size_t(job.angle_count);
  while (batch.refill(job, next, end)) {
    Scalar rest_cosine[LANES];
    for (int k = 0; k < LANES; ++k)
      rest_cosine[k] = Scalar(job.rest_cosine[job.particles.type[batch.atoms[1][k]]]);
    const Position middle = fetch_position(job.particles.records, batch.places[1]);
    const Vector d_1 = difference(middle, fetch_position(job.particles.records, batch.places[0]));
    const Vector d_2 = difference(fetch_position(job.particles.records, batch.places[2]), middle);
    const AngleTerm term = angle(Scalar(job.k_angle), load<Real>(rest_cosine), d_1, d_2);

    batch.add(job, job.results.force, 0, splat(1 / unit) * term.first);
    batch.add(job, job.results.force, 1, splat(1 / unit) * (term.second - term.first));
    batch.add(job, job.results.force, 2, splat(-1 / unit) * term.second);
    Tally tally{term.energy};
    tally.add_virial(d_1, term.first);
    tally.add_virial(d_2, term.second);
    batch.credit(job, tally, global);
  }
}

inline void rods(const RodJob &job) {
  GlobalTally global;
  has_usual_exponents(job.constants) ? bond_pass<true>(job, global) : bond_pass<false>(job, global);
  angle_pass(job, global);
  global.report(job.results);
}

} // namespace memrods::MEMRODS_BUILD
