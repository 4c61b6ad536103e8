"""For each line of input, prints scikit-rf's median time, in ms, for a CPW's S-parameters."""

import statistics
import sys
import timeit
import warnings

import skrf
from skrf.media import CPW


def line() -> skrf.Network:
    medium = CPW(
        frequency=skrf.Frequency(1, 150, 401, "GHz"),
        w=49.1e-6,
        s=25.5e-6,
        h=254e-6,
        t=4.9e-6,
        ep_r=9.9,
        tand=1e-4,
        rho=1 / 4.11e7,
        diel="djordjevicsvensson",
        z0_port=50,
    )
    return medium.line(1e-3, "m")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for _ in sys.stdin:
        print(
            1e3 * statistics.median(timeit.repeat(line, number=1, repeat=21)),
            flush=True,
        )
