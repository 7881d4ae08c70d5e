"""Parameters from one or two facts."""

import numpy as np
import pytest
from pytest import approx

import workbench as wb
from tests.engine.activity.mixtures import CAL, pairs_of

TASSIOS = {"acetone": -6761.3, "chloroform": -6678.4, "methanol": -8346.3, "hexane": -6678.8, "2-butanone": -7466.3}


def limits(model, T=None):
    return model.gammas([[0, 1], [1, 0]], T).diagonal()


def test_table_3_1():
    for row in wb.dataset("acetone_benzene_gammas").itertuples():
        (model,) = wb.Wilson.from_point(row.x1, row.gamma1_printed, row.gamma2)
        assert pairs_of(model) == approx(
            [row.Lambda12_printed, row.Lambda21_printed], abs=0.001 if row.x1 >= 0.1 else 0.005
        )
    assert pairs_of(*wb.Wilson.from_point(0.8, 1.0152, 1.3001)) == approx([0.7257, 0.8843], abs=5e-4)


def test_table_3_9_and_the_hard_cases():
    roots = [pairs_of(model) for model in wb.Wilson.from_infinite_dilution(0.40, 0.56)]
    assert np.ravel(roots) == approx([0.0753662, 4.50169, 0.845437, 2.08419, 6.75748, 0.00564120], rel=1e-5)
    assert pairs_of(*wb.Wilson.from_infinite_dilution(1, 1)).tolist() == [1, 1]
    assert [len(wb.Wilson.from_infinite_dilution(g, g)) for g in (1 - 1e-6, 1 + 1e-6, 0.1, 1e10)] == [3, 1, 3, 1]
    assert pairs_of(wb.Wilson.from_infinite_dilution(0.1, 0.1)[0])[0] == approx(4.2555e-11, rel=1e-4, abs=0)
    with pytest.warns(wb.WorkbenchWarning, match="Of the 3 solutions"):
        wb.Wilson.from_infinite_dilution(1e-3, 1e-3)


@pytest.mark.filterwarnings("ignore:Of the 3 solutions")
@pytest.mark.parametrize("seed", range(6))
def test_every_method_finds_the_parameters_behind_its_input(seed):
    rng = np.random.default_rng(seed)
    for Lambdas in np.exp(rng.uniform(-5, 1.8, (25, 2))):
        model, x1 = (
            wb.Wilson([[1, Lambdas[0]], [Lambdas[1], 1]]),
            np.array([rng.uniform(0.05, 0.45), rng.uniform(0.55, 0.95)]),
        )
        gammas = model.gammas(np.column_stack([x1, 1 - x1]))
        from_limits, from_one = (
            wb.Wilson.from_infinite_dilution(*limits(model)),
            wb.Wilson.from_point(x1[0], *gammas[0]),
        )
        for found in (from_limits, from_one, wb.Wilson.from_two_points(x1, *gammas.T)):
            assert any(pairs_of(root) == approx(Lambdas, rel=1e-6) for root in found), Lambdas
        assert all(limits(root) == approx(limits(model), rel=1e-9) for root in from_limits)
        assert all(root.gammas([x1[0], 1 - x1[0]]) == approx(gammas[0], rel=1e-9) for root in from_one)
        assert len(from_limits) == 1 or (len(from_limits) == 3 and limits(model).max() < 1)


def test_points_that_no_parameters_fit():
    with pytest.raises(wb.NoSolutionError, match="two liquids"):
        wb.Wilson.from_point(0.5, 2.1, 2.1)
    with pytest.raises(wb.NoSolutionError, match="activity"):
        wb.Wilson.from_point(0.5, 2.2, 1.1)
    with pytest.raises(wb.InputError, match="pure liquid"):
        wb.Wilson.from_point(1, 1, 2)
    with pytest.raises(wb.InputError, match="percent"):
        wb.Wilson.from_azeotrope(["ethanol", "water"], 89.4, 351.3, 101325)


def test_table_5_2():
    gaps = {True: [], False: []}
    for row in wb.dataset("schreiber_one_parameter").itertuples():
        for n in (1, 2):
            if np.isfinite(printed := getattr(row, f"lambda12_from_{n}_cal")):
                T, given = 273.15 + (row.T_min_C + row.T_max_C) / 2, {f"gamma{n}": getattr(row, f"gamma{n}")}
                model = wb.Wilson.from_one_parameter([row.compound_1, row.compound_2], T, "schreiber_eckert", **given)
                assert limits(model, T)[n - 1] == approx(given[f"gamma{n}"])
                gaps[row.T_min_C == row.T_max_C].append(gap := abs(model.lambda12 / CAL - printed))
                assert gap < 15 or (row.compound_1, row.compound_2) != ("acetone", "benzene")
    assert len(gaps[True]) == 42 and max(gaps[True]) < 40 and max(gaps[False]) < 80, gaps


def tassios(pair, T, **given):
    return wb.Wilson.from_one_parameter(
        pair, T, pure_energies=[TASSIOS[name] for name in pair], unit="cal/mol", **given
    )


def test_tables_5_3_5_4_and_5_8():
    pair = ["hexane", "2-butanone"]
    found = [tassios(pair, 333.15, gamma2=gamma).lambda12 / CAL for gamma in (3.195, 3.395, 3.595, 3.795, 3.995)]
    assert found == approx([-6665.1, -6640.8, -6617.7, -6595.5, -6574.2], abs=2)
    assert wb.Wilson.from_one_parameter(pair, 333.15, gamma2=3).pure_energies / CAL == approx(
        [TASSIOS[n] for n in pair], rel=0.015
    )
    cases = [
        ("acetone", "chloroform", 0.495),
        ("chloroform", "methanol", 6),
        ("acetone", "methanol", 1.675),
        ("acetone", "methanol", 1.8),
    ]
    found = [tassios(pair, 323.15, gamma2=gamma).lambda12 / CAL for *pair, gamma in cases]
    assert found == approx([-6925.3, -6923.6, -7367.4, -7348.0], abs=2)


def test_table_5_9():
    data, names, y = wb.dataset("tassios_ternary"), ["acetone", "chloroform", "methanol"], {}
    x = np.column_stack([data["x1"], data["x2_inferred"], 1 - data["x1"] - data["x2_inferred"]])
    printed = {case: data[[f"y1_set_{case}", f"y2_set_{case}"]].to_numpy() for case in "AB"}
    for case, last in (("A", -7362.12), ("B", -7344.12)):
        energies = {
            ("acetone", "chloroform"): -6918.68,
            ("chloroform", "methanol"): -6924.90,
            ("methanol", "acetone"): last,
        }
        model = wb.Wilson.from_pairs(
            names, {pair: tassios(pair, 323.15, lambda12=value) for pair, value in energies.items()}
        )
        y[case] = wb.GammaPhi(names, model).bubble(x, 323.15).y[:, :2]
        assert np.all(np.abs(y[case] - printed[case]).max(axis=0) < [0.006, 0.003])
    assert y["B"] - y["A"] == approx(printed["B"] - printed["A"], abs=4e-4)
    assert np.nanmean(np.abs(y["A"] - data[["y1", "y2"]].to_numpy()), axis=0) == approx([0.015, 0.020], abs=0.002)
