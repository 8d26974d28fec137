"""How many cores a calculation may take."""

import os

VARIABLE = "OMP_NUM_THREADS"  # NumPy reads it too, and job schedulers set it.
# Our matrices are small. Further threads slow a salmon fit, and spin on cores that others need.
ONE_BLAS_THREAD = {"OPENBLAS_NUM_THREADS": "1"}


def cores(most: int) -> int:
    """Those that this process has been allowed, up to ``most``."""
    allowed = os.environ.get(VARIABLE, "")
    found = int(allowed) if allowed.isdecimal() else os.cpu_count()
    return min(found or 1, most)
