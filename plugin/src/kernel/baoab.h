// The BAOAB step for positions and orientations, in double precision.
//
// B is a kick by forces and torques, A free flight, and O friction with noise. The loops have no
// branches, so that the compiler vectorises them: atoms outside the group get a step of length 0.
#pragma once

#include "noise.h"
#include "prefetch.h"

namespace memrods::MEMRODS_BUILD {

using Triple = Vec3<double>;

// Atoms whose noise is drawn in one go, and stays in the first-level cache.
constexpr int CHUNK = 64;

MEMRODS_INLINE Triple triple(const double *row) { return {row[0], row[1], row[2]}; }

MEMRODS_INLINE void put(double *row, const Triple &value) {
  row[0] = value.x, row[1] = value.y, row[2] = value.z;
}

// Turns t about ω ⊥ t. Cayley's form keeps |t| exactly, and is reversible and symplectic.
MEMRODS_INLINE Triple turn(const Triple &t, const Triple &omega, double time) {
  const double q = time * time / 4 * dot(omega, omega);
  return (1 / (1 + q)) * ((1 - q) * t + time * cross(omega, t));
}

MEMRODS_INLINE void prefetch_atoms(const StepJob &job, std::size_t first) {
  const auto rows = [&](const double *array, int width) {
    prefetch_range(array, first * width * sizeof(double), LANES * width * sizeof(double));
  };
  rows(job.x, 3), rows(job.v, 3), rows(job.force, 3), rows(job.mass, 1);
  rows(job.mu, 4), rows(job.omega, 3), rows(job.torque, 3);
}

struct ChunkNoise {
  alignas(64) float normals[6 * CHUNK];

  MEMRODS_INLINE void draw(const StepJob &job, std::size_t first, int count) {
    alignas(64) std::uint32_t low[CHUNK] = {}, high[CHUNK] = {};
    if (job.id_bytes == 4) {
      std::memcpy(low, static_cast<const std::int32_t *>(job.ids) + first, 4 * count);
    } else {
      const std::int64_t *ids = static_cast<const std::int64_t *>(job.ids) + first;
      for (int k = 0; k < count; ++k) low[k] = std::uint32_t(ids[k]), high[k] = ids[k] >> 32;
    }
    for (int k = 0; k < count; k += LANES) {
      prefetch_atoms(job, first + k + CHUNK); // drawing leaves the memory bus idle
      six_normals(job.key, load<Words>(low + k), load<Words>(high + k), normals + k, CHUNK);
    }
  }

  MEMRODS_INLINE Triple three(int from, int k, float scale) const {
    return {scale * normals[from * CHUNK + k], scale * normals[(from + 1) * CHUNK + k],
            scale * normals[(from + 2) * CHUNK + k]};
  }
};

MEMRODS_INLINE double membership(const StepJob &job, std::size_t i) {
  return (job.mask[i] & job.group_bit) != 0;
}

// A chunk's vectors between two loops. Short loops overlap better than one long chain of steps.
struct Triples {
  alignas(64) double x[CHUNK], y[CHUNK], z[CHUNK];

  MEMRODS_INLINE Triple operator[](int k) const { return {x[k], y[k], z[k]}; }
  MEMRODS_INLINE void set(int k, const Triple &value) {
    x[k] = value.x, y[k] = value.y, z[k] = value.z;
  }
};

// What a chunk's particles differ in.
struct Steps {
  alignas(64) double half[CHUNK], inv_mass[CHUNK], inv_inertia[CHUNK];
  alignas(64) float loss[CHUNK], variance[CHUNK];

  MEMRODS_INLINE Steps(const StepJob &job, std::size_t first, int count) {
    const double usual_inv_inertia = 1 / job.inertia;
    for (int k = 0; k < count; ++k) {
      const double member = membership(job, first + k);
      half[k] = member * job.dt / 2;
      inv_mass[k] = 1 / job.mass[first + k];
      const double lightness = job.friction.lightness(inv_mass[k]);
      inv_inertia[k] = usual_inv_inertia * lightness;
      const bool is_edited = job.mask[first + k] & job.edited_bits;
      loss[k] = float(member) * !is_edited * job.friction.loss(float(lightness));
      variance[k] = job.friction.variance(loss[k]);
    }
  }

  MEMRODS_INLINE Triple after_friction(int k, const Triple &rate, double inv_mass,
                                       const ChunkNoise &noise, int from) const {
    return (1.0 - loss[k]) * rate +
           noise.three(from, k, __builtin_sqrtf(variance[k] * float(inv_mass)));
  }
};

// Returns how many particles went too far.
MEMRODS_INLINE int translate(const StepJob &job, std::size_t first, int count, const Steps &steps,
                             const ChunkNoise &noise, double *heat) {
  int runaways = 0;
#pragma GCC ivdep
  for (int k = 0; k < count; ++k) {
    const std::size_t i = first + k;
    const double half = steps.half[k];
    const Triple kicked =
        triple(job.v + 3 * i) + (half * steps.inv_mass[k]) * triple(job.force + 3 * i);
    const Triple v = steps.after_friction(k, kicked, steps.inv_mass[k], noise, 0);
    Triple x = triple(job.x + 3 * i) + half * kicked;
    x.x += job.dilation * (x.x - job.centre[0]);
    x.y += job.dilation * (x.y - job.centre[1]);
    put(job.x + 3 * i, x + half * v);
    put(job.v + 3 * i, v);
    heat[k] += job.mass[i] * (dot(v, v) - dot(kicked, kicked));
    runaways += !(4 * half * half * dot(v, v) < job.longest_move * job.longest_move);
  }
  return runaways;
}

MEMRODS_INLINE void rotate(const StepJob &job, std::size_t first, int count, const Steps &steps,
                           const ChunkNoise &noise, double *heat) {
  Triples ts, omegas;
  alignas(64) double spin_filters[CHUNK];
  for (int k = 0; k < count; ++k) {
    const std::size_t i = first + k;
    const Triple t = triple(job.mu + 4 * i);
    // Spin about t is no degree of freedom. The tiny term spares atoms that have no orientation.
    spin_filters[k] = membership(job, i) / (dot(t, t) + 1e-300);
    const Triple omega = triple(job.omega + 3 * i) +
                         (steps.half[k] * steps.inv_inertia[k]) * triple(job.torque + 3 * i);
    ts.set(k, t), omegas.set(k, omega - (spin_filters[k] * dot(omega, t)) * t);
  }
  for (int k = 0; k < count; ++k) ts.set(k, turn(ts[k], omegas[k], steps.half[k]));
  for (int k = 0; k < count; ++k) {
    const Triple omega = steps.after_friction(k, omegas[k], steps.inv_inertia[k], noise, 3);
    const Triple after = omega - (spin_filters[k] * dot(omega, ts[k])) * ts[k];
    heat[k] += (dot(after, after) - dot(omegas[k], omegas[k])) / steps.inv_inertia[k];
    omegas.set(k, after);
  }
#pragma GCC ivdep
  for (int k = 0; k < count; ++k) {
    const std::size_t i = first + k;
    const double length = job.mu[4 * i + 3];
    put(job.mu + 4 * i, turn(ts[k], omegas[k], steps.half[k]));
    // A store without gaps is one that compilers vectorise.
    job.mu[4 * i + 3] = length + 0.0;
    put(job.omega + 3 * i, omegas[k]);
  }
}

inline StepResult advance(const StepJob &shared) {
  const StepJob job = shared;
  ChunkNoise noise;
  alignas(64) double twice_heat[CHUNK] = {};
  int runaways = 0;
  for (int first = 0; first < job.count; first += CHUNK) {
    const int count = job.count - first < CHUNK ? job.count - first : CHUNK;
    noise.draw(job, first, count);
    const Steps steps(job, first, count);
    runaways += translate(job, first, count, steps, noise, twice_heat);
    rotate(job, first, count, steps, noise, twice_heat);
  }
  double heat = 0;
  for (double part : twice_heat) heat += part / 2;
  return {heat, runaways > 0};
}

// Adds scale[k] times row k of `rates` to row k of `to`. Taken as one long row, they need no
// shuffles.
MEMRODS_INLINE void add_scaled(double *to, const double *rates, const double *scale, int count) {
  int k = 0;
#if defined(MEMRODS_AVX2) || defined(MEMRODS_AVX512)
  for (; k + 4 <= count; k += 4) {
    const __m256d four = load<__m256d>(scale + k);
    const auto add = [&](int n, __m256d factors) {
      store(to + n, load<__m256d>(to + n) + factors * load<__m256d>(rates + n));
    };
    add(3 * k, _mm256_permute4x64_pd(four, 0x40));
    add(3 * k + 4, _mm256_permute4x64_pd(four, 0xa5));
    add(3 * k + 8, _mm256_permute4x64_pd(four, 0xfe));
  }
#endif
  for (; k < count; ++k) put(to + 3 * k, triple(to + 3 * k) + scale[k] * triple(rates + 3 * k));
}

inline void kick(const StepJob &shared) {
  const StepJob job = shared;
  const double inv_inertia = 1 / job.inertia;
  constexpr int PIECE = 32;
  for (std::size_t first = 0; first < std::size_t(job.count); first += PIECE) {
    const int count = job.count - first < PIECE ? int(job.count - first) : PIECE;
    double to_v[PIECE], to_omega[PIECE];
    for (int k = 0; k < count; ++k) {
      const double half = membership(job, first + k) * job.dt / 2;
      const double inv_mass = 1 / job.mass[first + k];
      to_v[k] = half * inv_mass,
      to_omega[k] = half * inv_inertia * job.friction.lightness(inv_mass);
    }
    add_scaled(job.v + 3 * first, job.force + 3 * first, to_v, count);
    add_scaled(job.omega + 3 * first, job.torque + 3 * first, to_omega, count);
  }
}

} // namespace memrods::MEMRODS_BUILD
