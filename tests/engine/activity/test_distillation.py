import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.special import logit

import workbench as wb
from tests.engine.activity.mixtures import published
from tests.labs.driving import buttons, upload

ATM = 101325.0


def task(seed):
    rng = np.random.default_rng(seed)
    return (
        rng.uniform(1.2, 5),
        rng.uniform(0.3, 0.6),
        1 - 10 ** rng.uniform(-5, -1.3),
        10 ** rng.uniform(-5, -1.3),
        rng.uniform(-0.2, 1.3),
    )


@pytest.mark.parametrize("seed", range(20))
def test_fenske_underwood_and_the_balance_of_every_stage(seed):
    alpha, z, top, bottom, q = task(seed)
    column = wb.mccabe_thiele(alpha, z, top, bottom, reflux_factor=1.3, q=q)
    fenske = (logit(top) - logit(bottom)) / math.log(alpha)
    assert column.minimum_stages == approx(fenske, rel=1e-9) == wb.mccabe_thiele(alpha, z, top, bottom, math.inf).stages
    theta = brentq(lambda t: alpha * z / (alpha - t) + (1 - z) / (1 - t) - (1 - q), 1 + 1e-9, alpha - 1e-9)
    assert column.minimum_reflux == approx(alpha * top / (alpha - theta) + (1 - top) / (1 - theta) - 1, rel=1e-6)
    assert not column.tangent_pinch and q * column.pinch[0] + (1 - q) * column.pinch[1] == approx(z, abs=1e-6)
    x, y, D, feed = column.x1, column.y1, column.distillate_fraction, column.feed_stage
    assert (
        logit(y) - logit(x) == approx(math.log(alpha))
        and x[-1] <= bottom < x[-2]
        and len(x) == math.ceil(column.stages)
    )
    L = column.reflux * D
    assert (L + D) * y[1:feed] == approx(L * x[: feed - 1] + D * top)
    assert (L + q - (1 - D)) * y[feed:] == approx((L + q) * x[feed - 1 : -1] - (1 - D) * bottom)
    mirrored = wb.mccabe_thiele(1 / alpha, 1 - z, 1 - top, 1 - bottom, reflux_factor=1.3, q=q)
    assert (mirrored.stages, mirrored.feed_stage) == (approx(column.stages), feed) and mirrored.x1 == approx(1 - x)


def test_a_tangent_pinch_and_real_equilibrium_on_every_stage():
    system = published("ethanol", "water")
    column = wb.mccabe_thiele(system, 0.1, 0.85, 0.001, reflux_factor=1.2)
    x = np.linspace(0.1, 0.85, 20001)
    y = system.bubble(np.column_stack([x, 1 - x]), P=ATM).y[:, 0]
    assert column.tangent_pinch and column.minimum_reflux == approx(((0.85 - y) / (y - x)).max(), rel=1e-3)
    assert system.bubble(np.column_stack([column.x1, 1 - column.x1]), P=ATM).y[:, 0] == approx(column.y1, abs=1e-5)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [((0.1, 0.95, 0.01, 5), r"azeotrope at x1 = 0.8[89]"), ((0.1, 0.85, 0.01, 1), "The minimum is"), ((0.1, 0.01, 0.8, 5), "less volatile"),
     ((0.9, 0.8, 0.01, 5), "between"), ((0.1, 1, 0.01, 5), "pure product"), ((10, 80, 1, 5), "percent"), ((0.1, 0.8, 0.01), "either")],
)  # fmt: skip
def test_columns_that_cannot_be_built(arguments, words):
    with pytest.raises(wb.WorkbenchError, match=words):
        wb.mccabe_thiele(published("ethanol", "water"), *arguments)


def test_no_reflux_needed_and_no_boilup_possible():
    assert wb.mccabe_thiele(20, 0.5, 0.8, 0.05, 0.01).minimum_reflux == 0
    column = wb.mccabe_thiele(10, 0.5, 0.9, 0.3, 2.5, q=0)
    assert column.pinch is None and column.minimum_reflux == approx(2)


@pytest.mark.parametrize("names", [("acetone", "chloroform", "methanol"), ("methanol", "ethanol", "water")])
def test_a_residue_curve_obeys_its_equation_and_climbs(names):
    system, start = published(*names), [0.2, 0.3, 0.5]
    curve = system.residue_curve(start, ATM)
    assert np.all(np.diff(curve.T) > -1e-6) and curve.y[[0, -1]] == approx(curve.x[[0, -1]], abs=1e-4)
    end = solve_ivp(lambda _, x: x - system.bubble(x, P=ATM).y, (0, 1.5), start, rtol=1e-6).y[:, -1]
    assert np.abs(curve.x - end).max(axis=1).min() < 0.006
    assert (
        not system.residue_curve([0.4, 0, 0.6], ATM).x[:, 1].any() and system.residue_curve([0, 1, 0], ATM).T.size == 1
    )


@pytest.mark.parametrize("preset", [None, "Methanol + ethanol + water", "Acetone + chloroform + methanol"])
def test_the_singular_points_obey_the_topological_rule(preset):
    """2 (N3 − S3) + (N2 − S2) + N1 = 2, for nodes N and saddles S of so many components."""
    lab = wb.labs.residue_curves()
    lab._load(lab._spec.presets.get(preset, {}))
    found = lab.result.landscape
    weights = {(3, True): 2, (3, False): -2, (2, True): 1, (2, False): -1, (1, True): 1, (1, False): 0}
    assert (
        sum(weights[np.count_nonzero(x), kind != "saddle"] for x, kind in zip(found.points.x, found.kinds, strict=True))
        == 2
    )
    assert len(found.boundaries) == (4 if len(found.kinds) == 7 else 1)


def test_the_capstone_opens_the_study_of_chapter_14(tmp_path):
    study = wb.labs.wilson_fit(
        data=wb.dataset("acetone_water"),
        first="acetone",
        second="water",
        left_out=[1],
        objective="D",
        pure1=wb.dataset("acetone").head(6),
    )
    study.save(tmp_path / "study.json")
    lab = wb.labs.column()
    buttons(lab)["Save / open"].value = True
    upload(lab._saving.upload, (tmp_path / "study.json").read_bytes())
    assert lab.result.model.fit.Lambda12 == approx(study.result.fit.Lambda12)
    assert lab.result.column.stages == approx(wb.mccabe_thiele(study.result.fit.system, 0.2, 0.95, 0.01, 1.2).stages)
    assert lab.result.spread[0] < lab.result.column.stages < lab.result.spread[1]


@pytest.mark.parametrize("P", [0, -1, None])
def test_residue_curves_need_a_pressure(P):
    with pytest.raises(wb.InputError, match="P"):
        published("methanol", "ethanol", "water").residue_curve([0.2, 0.3, 0.5], P)
