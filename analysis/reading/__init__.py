"""Streaming MDAnalysis universes from LAMMPS text dumps and data files."""

from memrods.analysis.reading.dump_scan import TornFrameWarning
from memrods.analysis.reading.opening import make_universe, open_universe
from memrods.analysis.reading.reader import unwrapped_positions

__all__ = ["TornFrameWarning", "make_universe", "open_universe", "unwrapped_positions"]
