"""W-MSR: LeBlanc, Zhang, Koutsoukos and Sundaram, "Resilient asymptotic consensus in robust networks", JSAC 31(4), 2013.

Each coordinate leaves out the most extreme values that it has heard.
The honest robots agree within the range of their first states.
"""

import numpy as np


class Rule:
    def __init__(self):
        self.heard = {}

    def message(self, now):
        return now.own + now.parameter("lie")

    def update(self, now):
        self.heard[now.partner] = now.theirs
        liars = int(now.parameter("liars"))
        result = []
        for axis, heard in enumerate(np.sort(list(self.heard.values()), axis=0).T):
            own = now.own[axis]
            below, above = heard[heard < own], heard[heard > own]
            result.append(np.mean([own, *heard[heard == own], *below[liars:], *above[::-1][liars:]]))
        return result
