"""Brutal projection, which forces reciprocity, and what it leaves unexplained (Chapter 5)."""

from ._adapter import Data
from ._checks import Floats
from .consistency import score_matrix
from .decomposition import Decomposition, antisymmetric_part, decompose

__all__ = ["brutal_projection", "brutal_residual", "consistencize"]


def brutal_projection(X: Data) -> Floats:
    """Return X♯ = (X − Xᵀ)/2 (Definition 5.1), the reciprocal matrix nearest to X.

    Examples
    --------
    >>> brutal_projection([[0, 3, 4], [-1, 0, 1], [-4, -3, 0]])[0].tolist()
    [0.0, 2.0, 4.0]
    """
    return antisymmetric_part(X)


def consistencize(X: Data | Decomposition) -> Floats:
    """Return the consistent matrix nearest to X in least squares (Definition 5.1).

    It is Û, with entries ``û[i] - û[j]`` (Proposition 5.1).

    Examples
    --------
    >>> consistencize([[0, 1, 5], [-1, 0, 1], [-5, -1, 0]])[0].tolist()
    [0.0, 2.0, 4.0]
    """
    return score_matrix(decompose(X).u)


def brutal_residual(X: Data | Decomposition) -> Floats:
    """Return Ê♯ = X − Û (Definition 5.2).

    Off the diagonal it is Ê + Ŝ, the residual plus the fitted deformation (Proposition 5.2).

    Examples
    --------
    >>> brutal_residual([[0, 3, 4], [-1, 0, 1], [-4, -3, 0]])[0].tolist()
    [0.0, 1.0, 0.0]
    """
    fit = decompose(X)
    return fit.X - consistencize(fit)
