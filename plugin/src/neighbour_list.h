// The kernels' copy of the particles and their neighbour list.
//
// It is rebuilt whenever LAMMPS reneighbours, with LAMMPS's skin, in place of a LAMMPS list.
#pragma once

#include "cell_order.h"

#include "pointers.h"

#include <cstdlib>
#include <memory>
#include <new>

namespace memrods {

// Memory aligned to cache lines, whose content is lost when it grows.
template <class T>
class Buffer {
public:
  T *data() const { return memory.get(); }
  std::size_t size() const { return capacity; }
  std::size_t bytes() const { return capacity * sizeof(T); }
  void reserve(std::size_t count) {
    if (count <= capacity) return;
    memory.reset();
    capacity = (count + count / 8 + 64) / 64 * 64;
    memory.reset(static_cast<T *>(std::aligned_alloc(64, bytes())));
    if (!memory) throw std::bad_alloc();
  }

private:
  struct Free {
    void operator()(void *pointer) const { std::free(pointer); }
  };
  std::unique_ptr<T, Free> memory;
  std::size_t capacity = 0;
};

class NeighbourList : protected LAMMPS_NS::Pointers {
public:
  explicit NeighbourList(LAMMPS_NS::LAMMPS *lmp) : Pointers(lmp) {}

  // `interacts` is indexed by type pair, or null if all pairs interact.
  // Returns false if two particles are at the same position.
  bool rebuild(const ForceKernel &kernel, const PotentialConstants &constants, double skin,
               const char *interacts);
  bool fits_atoms() const;
  void update_positions(const ForceKernel &kernel);
  Particles particles() const;
  Neighbours neighbours() {
    return {blocks.data(), rows.data(), centre_atoms.data(), radius, furthest_move};
  }
  std::size_t bytes() const;

private:
  CellOrder cell_order;
  int owned = 0;
  double radius = 0, furthest_move = 0, length_unit = 1;
  Buffer<char> records, held_positions;
  Buffer<Place> places, rows;
  Buffer<Block> blocks;
  Buffer<int> centre_atoms;
  Buffer<float> scratch;

  void order_records(const ForceKernel &kernel);
};

} // namespace memrods
