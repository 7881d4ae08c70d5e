"""The numbers in the prose of chapter 17, recomputed."""

import pytest

import workbench as wb
from tests.course.prose import assert_stated, shown


def design(**settings):
    return shown("column", **settings)


def our_answer():
    pure, names = wb.dataset("acetone").head(6), ["acetone", "water"]
    own = {"acetone": wb.fit_vapor_pressure(pure["T"], pure["P"], "antoine")}
    fit = wb.fit_wilson(wb.dataset("acetone_water"), names, form="energies", vapor_pressures=own)
    systems = [fit.system, *(wb.GammaPhi(names, model, vapor_pressures=own) for model in fit.plausible_models())]
    counts = [wb.mccabe_thiele(system, 0.2, 0.95, 0.01, reflux=2.0).stages for system in systems]
    return counts[0], max(counts)


CLAIMS = {
    "{:.1f} stages are still needed at constant volatility, {:.1f} for the real mixture": lambda: (
        design(model="alpha", feed=0.5, bottoms=0.05).column.minimum_stages,
        design().column.minimum_stages,
    ),
    "at $x_1$ = {:.2f}": lambda: design().column.pinch[0],
    "$R_\\text{{min}}$ = {:.2f}": lambda: design().column.minimum_reflux,
    "would promise {:.2f}": lambda: (lambda y: (0.95 - y) / (y - 0.2))(
        design().model.fit.system.bubble([0.2, 0.8], P=101325).y[0]
    ),
    "rises to {:.1f}": lambda: design(distillate=0.99).column.minimum_reflux,
    "to {:.1f} at $q$ = 0.5": lambda: design(q=0.5).column.minimum_reflux,
    "{:.0f} to {:.0f} stages, and at 1.2 it allows {:.0f} to {:.0f}": lambda: (
        *design(reflux=2).spread,
        *design().spread,
    ),
    "{:.0f} ideal stages, and cannot rule out {:.0f}": lambda: our_answer(),
    "at {:.0f} °C": lambda: shown("residue_curves").landscape.points.T[3] - 273.15,
    "starts at {:.1f}": lambda: design(reflux=2).spread[0],
}


@pytest.mark.parametrize("phrase", CLAIMS)
def test_the_prose_states_what_the_engine_gives(phrase):
    assert_stated("17_capstone_distillation", phrase, CLAIMS[phrase])
