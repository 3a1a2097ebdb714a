"""What must be known about D before it is measured."""

from memrods.analysis.units import tau


def nominal_tau(friction: float) -> float:
    """Return roughly the membrane's τ, in τ0, to turn durations in τ into steps.

    Reported times use the measured D. A change here would change the frame interval of every
    run, so that no stored run would be used.
    """
    return tau(1 / (5.2 + 4.4 * friction))


def diffusion_lag(friction: float) -> float:
    """Return a time, in τ0, after which momentum has faded and motion is diffusive."""
    return max(25.0, 5 / friction)
