"""The numbers in the prose of chapter 16, recomputed."""

import pytest

from tests.course.prose import assert_stated, shown


def table_4_4(**settings):
    return shown("ternary_map", **settings).comparison.errors


def saddle():
    return shown("ternary_map", data="none", first="acetone", second="chloroform", third="methanol").surface.azeotropes


def five(**settings):
    return shown("multicomponent", **settings)


def short(**settings):
    return shown("fewer_parameters", **settings)


def dy(**settings):
    return short(**settings).mean_error_y1


CLAIMS = {
    "at {:.0f} °C": lambda: min(a.T for a in shown("ternary_map").surface.azeotropes) - 273.15,
    "to {:.3f} on average with Holmes' parameters, and to {:.3f} with Orye's": lambda: (
        table_4_4()["y"],
        table_4_4(source="orye")["y"],
    ),
    "at {:.0f} °C and $x$ = ({:.2f}, {:.2f}, {:.2f})": lambda: (saddle()[-1].T - 273.15, *saddle()[-1].x),
    "its $\\gamma$ is {:.1f}, and it makes up {:.0%} of the vapor": lambda: (
        five().wilson.gammas[0, 3],
        five().wilson.y[0, 3],
    ),
    "{:.0f} K too high": lambda: five().raoult.T[0] - five().wilson.T[0],
    "differ by {:.1f} K, and their vapors by at most {:.3f}": lambda: (
        abs(five(source="hudson").wilson.T[0] - five(source="hudson_one_point").wilson.T[0]),
        abs(five(source="hudson").wilson.y[0] - five(source="hudson_one_point").wilson.y[0]).max(),
    ),
    "is {:.4f} with the published $\\gamma^\\infty$, {:.4f} at +10 % and {:.4f} at −10 %": lambda: (
        dy(),
        dy(error=10),
        dy(error=-10),
    ),
    "against {:.4f} for a fit": lambda: short().full.mean_error_y1,
    "misses by {:.1f} % and the fit by {:.1f} %": lambda: (
        100 * (short().points["P_model"] / short().points["P"] - 1).abs().mean(),
        short().full.mean_error_percent,
    ),
    "extrapolates to $\\gamma_1^\\infty$ = {:.0f}": lambda: short().full.model.gammas([0, 1])[0],
    "Tassios' form leaves {:.3f} and Schreiber and Eckert's {:.3f}": lambda: (
        dy(method="one"),
        dy(method="one", form="schreiber_eckert"),
    ),
    "{:.3f} against {:.3f}": lambda: (
        dy(data="acetone_water", method="one"),
        dy(data="acetone_water", method="one", form="schreiber_eckert"),
    ),
    "some {:.0f} %": lambda: 100 * (short(vapor="virial").full.Lambda12 / short().full.Lambda12 - 1),
}


@pytest.mark.parametrize("phrase", CLAIMS)
def test_the_prose_states_what_the_engine_gives(phrase):
    assert_stated("16_predictions", phrase, CLAIMS[phrase])
