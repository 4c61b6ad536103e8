"""Prints the median time, in ms, that scikit-rf takes for the S-parameters of a 401-point CPW."""

import statistics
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
    # Ten at a time take about as long as one of our solves, and so meet the same noise.
    print(1e3 * statistics.median(timeit.repeat(line, number=10, repeat=101)) / 10)
