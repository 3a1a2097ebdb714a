"""The bending rigidity from the undulations of a tensionless sheet.

With h(r) = Σ h_q exp(iq·r), the compliance q⁴ A ⟨|h_q|²⟩ is kT/κ at small q. Tilt and protrusions
add a term in q², so κ is read from the intercept of a straight line in q².
"""

from typing import Final

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

Q_MAX: Final = 0.6
"""The largest wavenumber used, in 1/σ: a wavelength of about ten particles."""


class Shells:
    """The modes of a square grid up to `Q_MAX`, grouped by n² = (qL/2π)²."""

    def __init__(self, size: int, side: float) -> None:
        nx, ny = np.meshgrid(*2 * [np.fft.fftfreq(size, 1 / size)], indexing="ij")
        squares = np.rint(nx**2 + ny**2).astype(int)
        self._used = (squares > 0) & (squares <= (Q_MAX * side / (2 * np.pi)) ** 2)
        self.squares, self._shell, self.counts = np.unique(
            squares[self._used], return_inverse=True, return_counts=True
        )
        # Bilinear weights smooth the field: each amplitude shrinks by sinc² along each axis.
        self._window = ((np.sinc(nx / size) * np.sinc(ny / size)) ** 2)[self._used]

    def compliances(self, heights: Array, side: float) -> Array:
        """Return q⁴ A |h_q|² of one height grid, averaged over each shell."""
        amplitudes = np.fft.fft2(heights)[self._used] / heights.size / self._window
        power = np.bincount(self._shell, np.abs(amplitudes) ** 2) / self.counts
        return np.asarray((2 * np.pi / side) ** 4 * self.squares**2 * side**2 * power)

    def extrapolate(self, compliances: Array) -> float:
        """Return the compliance at q = 0, or NaN if the sheet is too small for two shells.

        This is linear in the data, so its mean over frames is the fit to the mean spectrum, and
        its time series gives the error bar.
        """
        if len(self.squares) < 2:
            return float("nan")
        return float(np.polyfit(self.squares, compliances, 1, w=np.sqrt(self.counts))[1])
