"""The numbers in the prose of chapter 17, recomputed."""

import pytest

from tests.course.prose import assert_stated, shown


def design(**settings):
    return shown("column", **settings)


def stages(**settings):
    return design(**settings).column.stages


CLAIMS = {
    "{:.1f} stages": lambda: design().column.minimum_stages,
    "at $x_1$ = {:.2f}": lambda: design().column.pinch[0],
    "$R_\\text{{min}}$ = {:.2f}": lambda: design().column.minimum_reflux,
    "would promise {:.2f}": lambda: (lambda y: (0.95 - y) / (y - 0.2))(
        design().model.fit.system.bubble([0.2, 0.8], P=101325).y[0]
    ),
    "rises to {:.1f}": lambda: design(distillate=0.99).column.minimum_reflux,
    "{:.0f} to {:.0f} stages, and at 1.2 it allows {:.0f} to {:.0f}": lambda: (
        *design(reflux=2).spread,
        *design().spread,
    ),
    "at {:.0f} °C": lambda: shown("residue_curves").landscape.points.T[3] - 273.15,
    "starts at {:.1f}": lambda: design(reflux=2).spread[0],
}


@pytest.mark.parametrize("phrase", CLAIMS)
def test_the_prose_states_what_the_engine_gives(phrase):
    assert_stated("17_capstone_distillation", phrase, CLAIMS[phrase])
