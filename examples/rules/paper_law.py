"""The law of Le-Phan, Trinh and Nguyen, "Randomized Matrix Weighted Consensus"."""


class Rule:
    def update(self, now):
        return now.own - now.alpha * now.weigh(now.own - now.theirs + now.offset)
