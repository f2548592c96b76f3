"""What a lidar sees of an L-shaped room, and of round things in it."""

import numpy as np

CORNERS = np.array([[-1.6, -1.4], [2.4, -1.4], [2.4, 2.6], [0.7, 2.6], [0.7, 1.3], [-1.6, 1.3]])


def ranges(x, y, angles, discs=()):
    """Each beam may have an origin of its own. A disc is its x, y and radius."""
    x, y, angles = (np.broadcast_to(each, np.shape(angles))[:, None] for each in (x, y, angles))
    cos, sin = np.cos(angles), np.sin(angles)
    side, dx, dy = np.roll(CORNERS, -1, 0) - CORNERS, CORNERS[:, 0] - x, CORNERS[:, 1] - y
    with np.errstate(all="ignore"):
        across = cos * side[:, 1] - sin * side[:, 0]
        metres, share = (dx * side[:, 1] - dy * side[:, 0]) / across, (dx * sin - dy * cos) / across
        hits = [np.where((metres > 0) & (share >= 0) & (share <= 1), metres, np.inf)]
        for disc_x, disc_y, radius in discs:
            dx, dy = disc_x - x, disc_y - y
            metres = dx * cos + dy * sin - np.sqrt(radius**2 - (dx * sin - dy * cos) ** 2)
            hits.append(np.where(metres > 0, metres, np.inf))
    return np.hstack(hits).min(1)
