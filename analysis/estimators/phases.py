"""Names for the states that order parameters describe."""


def classify(banded: float, curled: float, stripe_order: float) -> str:
    """Name the phase of a sheet, from `AssemblyOrder`, by what most rods of the first kind do."""
    if banded < 0.5:
        return "dispersed"
    if stripe_order >= banded / 2:
        return "stripe"
    return "tubule" if curled >= banded / 2 else "isolated bump"


def classify_vesicle(thickness: float, inward: float) -> str:
    """Name the shape of a vesicle from `VesicleShape`."""
    if inward > 0.02:
        return "invaginated"
    return "disc" if thickness < 0.5 else "compact"
