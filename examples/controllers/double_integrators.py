"""A formation by distances alone, for robots that command their acceleration.

Oh and Ahn, "Distance-based undirected formations of single-integrator and double-integrator modeled agents in
n-dimensional space", International Journal of Robust and Nonlinear Control 24(12), 2014.
"""


class Controller:
    def __init__(self):
        self.speed = 0.0
        self.seconds = 0.0

    def velocity(self, now):
        wanted = now.matrix("distances")[int(now.id[1:]) - 1]
        acceleration = 0 * now.position - now.parameter("damping") * self.speed
        for other in now.neighbours:
            apart = other.position - now.position
            acceleration += now.parameter("stiffness") * (apart @ apart - wanted[int(other.id[1:]) - 1] ** 2) * apart
        self.speed = self.speed + acceleration * (now.seconds - self.seconds)
        self.seconds = now.seconds
        return self.speed
