"""Prints scikit-rf's step response and TDR of a Touchstone file, as JSON.

The arguments are the file, in even steps, and the edge's rise time in seconds.
"""

import json
import sys

import numpy as np
import skrf
from scipy.stats import norm

network = skrf.Network(sys.argv[1])
if network.nports == 4:
    # The mixed-mode conversion pairs ports 1 with 2, and 3 with 4.
    network.renumber([1, 2], [2, 1])
    network.se2gmm(p=2)
if network.f[0] > 0:
    network = network.extrapolate_to_dc(kind="linear")
deviation = float(sys.argv[2]) / (norm.ppf(0.9) - norm.ppf(0.1))
network.s *= np.exp(-0.5 * (network.frequency.w * deviation) ** 2)[:, None, None]

options = {"window": "boxcar", "pad": 7 * len(network)}
time, step = network.s21.step_response(**options)
_, rho = network.s11.step_response(**options)
tdr = network.z0[0, 0].real * (1 + rho) / (1 - rho)
json.dump(
    {"time": time.tolist(), "step": step.tolist(), "tdr": tdr.tolist()}, sys.stdout
)
