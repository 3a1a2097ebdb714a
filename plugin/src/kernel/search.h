// Builds the neighbour list from records that are in cell order.
#pragma once

#include "lanes.h"

namespace memrods::MEMRODS_BUILD {

class Search {
public:
  explicit Search(const SearchJob &job)
      : job(job), records(static_cast<const Record *>(job.particles.records)),
        unit(Scalar(job.particles.length_unit)), stride(job.scratch_row),
        x(static_cast<Scalar *>(job.scratch)), y(x + stride), z(y + stride),
        candidates(reinterpret_cast<Place *>(z + stride)), far(candidates + stride),
        columns(far + stride) {}

  SearchResult run() {
    for (const Cell *cell = job.cells; cell != job.cells + job.cell_count; ++cell) {
      // Within a cell, owned particles come before ghosts.
      if (job.particles.atom_of[cell->first] >= job.particles.owned) continue;
      const int candidate_count = collect_candidates(*cell);
      for (int k = cell[0].first; k < cell[1].first; ++k) {
        if (job.particles.atom_of[k] >= job.particles.owned) break;
        add_centre(k, candidate_count);
        if (filled == LANES) close_block();
      }
    }
    if (filled) close_block();
    return {entries + 3 * LANES, coincident};
  }

private:
  const SearchJob job;
  const Record *const records;
  const Scalar unit;
  const int stride;
  // Particles in and around the current cell, with positions relative to its first particle.
  Scalar *const x, *const y, *const z;
  Place *const candidates;
  int own_column_shift = 0; // from a record in the current cell to its index among the candidates
  // The block in the making, one column per centre: itself, its near neighbours, its far ones.
  Place *const far, *const columns;
  int lengths[LANES], filled = 0;
  Block block{0, 0};

  int cursors[9] = {}, centre_count = 0;
  std::size_t entries = 0;
  bool coincident = false;

  // The 27 cells around are nine runs of records, and each run only ever moves forward.
  int collect_candidates(const Cell &cell) {
    const Position origin = splat_position(records[cell.first]);
    int count = 0;
    for (int run = 0; run < 9; ++run) {
      const std::int64_t middle =
          cell.key + (run / 3 - 1) * job.key_step[0] + (run % 3 - 1) * job.key_step[1];
      const Cell *start = job.cells + cursors[run];
      start += start->key < middle - 1;
      start += start->key < middle - 1;
      while (start->key < middle - 1) ++start;
      cursors[run] = int(start - job.cells);
      const Cell *stop = start;
      for (int step = 0; step < 3; ++step) stop += stop->key <= middle + 1;

      const int first = start->first, length = stop->first - first;
      if (run == 4) own_column_shift = count - first;
      for (int k = 0; k < length; k += LANES) {
        static constexpr Place consecutive[MAX_LANES] = {
            0 * PLACE_STEP,  1 * PLACE_STEP,  2 * PLACE_STEP,  3 * PLACE_STEP,
            4 * PLACE_STEP,  5 * PLACE_STEP,  6 * PLACE_STEP,  7 * PLACE_STEP,
            8 * PLACE_STEP,  9 * PLACE_STEP,  10 * PLACE_STEP, 11 * PLACE_STEP,
            12 * PLACE_STEP, 13 * PLACE_STEP, 14 * PLACE_STEP, 15 * PLACE_STEP};
        const Vector d = difference(fetch_position(records + first + k, consecutive), origin, unit);
        store(x + count + k, d.x);
        store(y + count + k, d.y);
        store(z + count + k, d.z);
        store(candidates + count + k, load<Places>(consecutive) + Place(first + k) * PLACE_STEP);
      }
      count += length;
    }
    store(x + count, splat(1e9f)); // spare lanes are out of range
    return count;
  }

  void add_centre(int record, int candidate_count) {
    const int own = record + own_column_shift;
    const Vector centre{splat(x[own]), splat(y[own]), splat(z[own])};
    const Real near2 = splat(Scalar(job.near_radius * job.near_radius));
    const Real far2 = splat(Scalar(job.radius * job.radius));
    Place *const column = columns + filled * stride, *const far = this->far;
    const Scalar *const x = this->x, *const y = this->y, *const z = this->z;
    const Place *const candidates = this->candidates;
    int near_end = 1, far_count = 0;
    Ints at_centre{};
    for (int k = 0; k < candidate_count; k += LANES) {
      const Vector d = Vector{load<Real>(x + k), load<Real>(y + k), load<Real>(z + k)} - centre;
      const Real r2 = dot(d, d);
      const Places places = load<Places>(candidates + k);
      const Bits near = below(r2, near2);
      near_end += append(column + near_end, places, near & below(Real{}, r2));
      far_count += append(far + far_count, places, below(r2, far2) ^ near);
      at_centre = r2 > 0 ? at_centre : at_centre + 1;
    }
    zero_distances += at_centre;

    column[0] = Place(record) * PLACE_STEP;
    if (job.interacts) {
      near_end = 1 + keep_interacting(record, column + 1, near_end - 1);
      far_count = keep_interacting(record, far, far_count);
    }
    for (int k = 0; k < far_count; k += LANES) store(column + near_end + k, load<Places>(far + k));
    const int length = lengths[filled++] = near_end + far_count;
    block.near_rows = near_end - 1 > block.near_rows ? near_end - 1 : block.near_rows;
    block.rows = length - 1 > block.rows ? length - 1 : block.rows;
    job.list.centre_atoms[centre_count++] = job.particles.atom_of[record];
  }
  Ints zero_distances{};

  int keep_interacting(int record, Place *places, int count) const {
    const char *interacts = job.interacts + records[record].type * job.type_stride;
    int kept = 0;
    for (int k = 0; k < count; ++k)
      if (interacts[record_at(job.particles, places[k]).type]) places[kept++] = places[k];
    return kept;
  }

  void close_block() {
    int zeros[LANES], zero_count = 0;
    store(zeros, zero_distances);
    for (int count : zeros) zero_count += count;
    coincident |= zero_count != filled;

    for (int k = LANES - 1; k > 0 && k >= filled; --k)
      columns[k * stride] = columns[0], lengths[k] = 1;
    const int height = block.rows + 1;
    for (int k = 0; k < LANES; ++k) {
      Place *column = columns + k * stride;
      const Places self = Places{} + column[0];
      int row = lengths[k];
      do store(column + row, self);
      while ((row += LANES) < height);
    }
    if (entries + (height + 3) * LANES <= job.capacity)
      interleave(columns, stride, height, job.list.rows + entries);
    entries += height * LANES;
    job.list.blocks[(centre_count - 1) / LANES] = block;
    block = {0, 0}, filled = 0, zero_distances = Ints{};
  }
};

inline SearchResult search(const SearchJob &job) { return Search(job).run(); }

} // namespace memrods::MEMRODS_BUILD
