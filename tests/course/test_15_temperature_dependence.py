"""The numbers in the prose of chapter 15, recomputed."""

import pytest

from tests.course.prose import assert_stated, shown


def middle(name, **settings):
    return shown("excess_properties", **settings).ours[name][40]


def errors(method):
    return shown("excess_fit", method=method).fitted.errors


def ternary(name, method="Ea"):
    result = shown("ternary_excess", property=name, method=method)
    return 100 * result.mean_error / result.points[name].mean()


CLAIMS = {
    "give {:.0f} J/mol, and the fit to the calorimeter {:.0f} J/mol": lambda: (
        middle("hE", method="energies"),
        middle("hE", method="Ea"),
    ),
    "grown to {:.0f} J/mol": lambda: middle("hE", method="Ea", T=343.15),
    "off by only {:.0f} %, and a constant $\\Lambda$ by {:.0f} %": lambda: tuple(
        100 * abs(middle("gE", method=m, T=343.15) / middle("gE", method="Ea", T=343.15) - 1)
        for m in ("energies", "constant")
    ),
    "miss $g^E$ by {:.0f} and $h^E$ by {:.0f} J/mol": lambda: (errors("energies")["gE"], errors("energies")["hE"]),
    "brings those to {:.0f} and {:.0f} J/mol": lambda: (errors("Ea")["gE"], errors("Ea")["hE"]),
    "to {:.1f} J/(mol K)": lambda: errors("Ea")["cpE"],
    "are {:.1f} % in $g^E$, {:.1f} % in $h^E$ and {:.0f} % in $c_p^E$": lambda: tuple(
        map(ternary, ("gE", "hE", "cpE"))
    ),
}


@pytest.mark.parametrize("phrase", CLAIMS)
def test_the_prose_states_what_the_engine_gives(phrase):
    assert_stated("15_temperature_dependence", phrase, CLAIMS[phrase])
