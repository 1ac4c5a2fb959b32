"""Inertial loads from weights and mode shapes: formulas 1 to 3 of Henzerskyi et al. (2023)."""

from dataclasses import dataclass

import numpy as np

from sections.arrays import Floats


@dataclass(frozen=True)
class Masses:
    """(k,) `weights` Q in kN, and the (m, k, 3) `shapes` X of m modes along x, y and z, at any scale."""

    weights: Floats
    shapes: Floats

    def eta(self, axis: int) -> Floats:
        """(m, k, 3) η_ki = X_ki·ΣQ_j·X_ji / ΣQ_j·X_ji² for shaking along `axis`.

        The upper sum takes the components along the shaking, and the lower one all three.
        """
        participation = (self.shapes[:, :, axis] @ self.weights) / (np.square(self.shapes).sum(axis=2) @ self.weights)
        return participation[:, None, None] * self.shapes

    def shares(self, axis: int) -> Floats:
        """(m,) each mode's effective mass, as a share of the whole."""
        return self.eta(axis)[:, :, axis] @ self.weights / self.weights.sum()

    def loads(self, axis: int, accelerations: Floats) -> Floats:
        """(m, k, 3) S_ki = Q_k·Sa_i·η_ki in kN, with (m,) spectral `accelerations` in g, such as k1·k2·k3·a0·k_gr·β_i."""
        return accelerations[:, None, None] * self.weights[:, None] * self.eta(axis)

    def missing_loads(self, axis: int, zero_period: float) -> Floats:
        """(k, 3) the loads of the mass that the modes leave out, which moves with the ground at `zero_period` g."""
        return zero_period * self.weights[:, None] * (np.eye(3)[axis] - self.eta(axis).sum(axis=0))

    def coupling(self) -> Floats:
        """(m, m) the cosines between modes, weighted by mass. True modes of these weights give the identity."""
        weighted = (self.shapes * np.sqrt(self.weights)[:, None]).reshape(len(self.shapes), -1)
        weighted /= np.linalg.norm(weighted, axis=1, keepdims=True)
        return weighted @ weighted.T
