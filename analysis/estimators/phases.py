"""Names for the states that order parameters describe."""


def classify(
    banded: float, curled: float, stripe_order: float, stripe_share: float | None = None
) -> str:
    """Name the phase of a sheet by what most rods of the first kind do.

    The arguments are from `AssemblyOrder` and `Stripes`. `stripe_order` only stands in for a
    `stripe_share` that is not given.
    """
    if banded < 0.5:
        return "dispersed"
    if (stripe_order if stripe_share is None else stripe_share) >= banded / 2:
        return "stripe"
    return "tubule" if curled >= banded / 2 else "isolated bump"


def classify_vesicle(thickness: float, inward: float) -> str:
    """Name the shape of a vesicle from `VesicleShape`."""
    if inward > 0.02:
        return "invaginated"
    return "disc" if thickness < 0.5 else "compact"
