"""Push-sum: Kempe, Dobra and Gehrke, "Gossip-based computation of aggregate information", FOCS 2003.

It needs no reply, and reaches the exact average on any strongly connected graph, as long as no message is lost.
"""

import numpy as np


class Rule:
    def __init__(self):
        self.mass = None  # This robot's share of the sum, and last its weight.

    def begin(self, now):
        if self.mass is None:
            self.mass = np.append(now.own, 1.0)

    def message(self, now):
        self.begin(now)
        self.mass = self.mass / 2
        return self.mass

    def update(self, now):
        self.begin(now)
        self.mass = self.mass + now.theirs
        now.record("weight", self.mass[-1])
        return self.mass[:-1] / self.mass[-1]
