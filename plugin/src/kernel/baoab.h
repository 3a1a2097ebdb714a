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
constexpr int CHUNK = 128;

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

// Returns how many particles went too far.
MEMRODS_INLINE int translate(const StepJob &job, std::size_t first, int count,
                             const ChunkNoise &noise) {
  int runaways = 0;
#pragma GCC ivdep
  for (int k = 0; k < count; ++k) {
    const std::size_t i = first + k;
    const double member = membership(job, i), half = member * job.dt / 2;
    const double inv_mass = 1 / job.mass[i];
    const Triple kicked = triple(job.v + 3 * i) + (half * inv_mass) * triple(job.force + 3 * i);
    const float loss = float(member) * job.friction.loss(float(inv_mass));
    const float agitation = __builtin_sqrtf(job.friction.variance(loss) * float(inv_mass));
    const Triple v = (1.0 - loss) * kicked + noise.three(0, k, agitation);
    Triple x = triple(job.x + 3 * i) + half * kicked;
    x.x += job.dilation * (x.x - job.centre[0]);
    x.y += job.dilation * (x.y - job.centre[1]);
    put(job.x + 3 * i, x + half * v);
    put(job.v + 3 * i, v);
    runaways += !(4 * half * half * dot(v, v) < job.longest_move * job.longest_move);
  }
  return runaways;
}

MEMRODS_INLINE void rotate(const StepJob &job, std::size_t first, int count,
                           const ChunkNoise &noise) {
  const double inv_inertia = 1 / job.inertia;
  const float loss = job.friction.usual_loss();
  const float agitation = __builtin_sqrtf(job.friction.variance(loss) * float(inv_inertia));
#pragma GCC ivdep
  for (int k = 0; k < count; ++k) {
    const std::size_t i = first + k;
    const double member = membership(job, i), half = member * job.dt / 2;
    Triple t = triple(job.mu + 4 * i);
    const double length = job.mu[4 * i + 3];
    // Spin about t is no degree of freedom. The tiny term spares atoms that have no orientation.
    const double spin_filter = member / (dot(t, t) + 1e-300);
    Triple omega = triple(job.omega + 3 * i) + (half * inv_inertia) * triple(job.torque + 3 * i);
    omega = omega - (spin_filter * dot(omega, t)) * t;
    t = turn(t, omega, half);
    omega = (1 - member * loss) * omega + noise.three(3, k, float(member) * agitation);
    omega = omega - (spin_filter * dot(omega, t)) * t;
    put(job.mu + 4 * i, turn(t, omega, half));
    // A store without gaps is one that compilers vectorise.
    job.mu[4 * i + 3] = length + 0.0;
    put(job.omega + 3 * i, omega);
  }
}

inline bool advance(const StepJob &shared) {
  const StepJob job = shared;
  ChunkNoise noise;
  int runaways = 0;
  for (int first = 0; first < job.count; first += CHUNK) {
    const int count = job.count - first < CHUNK ? job.count - first : CHUNK;
    noise.draw(job, first, count);
    runaways += translate(job, first, count, noise);
    rotate(job, first, count, noise);
  }
  return runaways == 0;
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
      to_v[k] = half / job.mass[first + k], to_omega[k] = half * inv_inertia;
    }
    add_scaled(job.v + 3 * first, job.force + 3 * first, to_v, count);
    add_scaled(job.omega + 3 * first, job.torque + 3 * first, to_omega, count);
  }
}

} // namespace memrods::MEMRODS_BUILD
