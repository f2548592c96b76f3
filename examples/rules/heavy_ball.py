"""Heavy-ball gossip: Loizou and Richtarik, "Accelerated gossip via stochastic heavy ball method", Allerton 2018.

Only the two robots of an exchange apply their momentum. The limit is the average.
"""


class Rule:
    def __init__(self):
        self.before = None

    def update(self, now):
        momentum = 0 if self.before is None else now.parameter("momentum") * (now.own - self.before)
        self.before = now.own
        return now.own - now.alpha * now.weigh(now.own - now.theirs + now.offset) + momentum
