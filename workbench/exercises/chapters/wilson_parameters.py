"""Exercises of chapter 14."""

import math
from random import Random

from workbench.exercises.problems import Problem, draw
from workbench.tables.activity.fitting import fit_wilson
from workbench.tables.activity.wilson import Wilson
from workbench.tables.bundled import dataset


def limit_from_lambdas(rng: Random) -> Problem:
    L12, L21 = draw(rng, 0.08, 0.2, 0.01), draw(rng, 0.4, 0.9, 0.05)
    return Problem(
        question=f"A fit gives $\\Lambda_{{12}}$ = {L12:g} and $\\Lambda_{{21}}$ = {L21:g}. Check it against a chromatograph: "
        "what $\\gamma_1^\\infty$ does it imply?",
        answer=math.exp(1 - L21) / L12,
        hint="Equation (14.3) gives its logarithm.",
        solution=f"$\\ln\\gamma_1^\\infty = 1 - \\ln\\Lambda_{{12}} - \\Lambda_{{21}} = {1 - math.log(L12) - L21:.4f}$.",
        slips=[(math.exp(1 - L12) / L21, "That is γ2∞."), (1 - math.log(L12) - L21, "That is its logarithm.")],
    )


def herington_by_hand(rng: Random) -> Problem:
    above, below, cold, span = (
        draw(rng, 0.34, 0.4, 0.01),
        draw(rng, 0.22, 0.28, 0.01),
        draw(rng, 55, 75, 1),
        draw(rng, 14, 24, 1),
    )
    D, J = 100 * (above - below) / (above + below), 150 * span / (cold + 273.15)
    return Problem(
        question=f"For an isobar that runs from {cold:g} to {cold + span:g} °C, the areas of $\\ln(\\gamma_1/\\gamma_2)$ are "
        f"{above:g} above zero and {below:g} below. What is Herington's $D - J$?",
        answer=D - J,
        tolerance=0.1,
        hint="The table of section 4 defines both. J needs an absolute temperature.",
        solution=f"$D = {D:.2f}$ and $J = {J:.2f}$, so the data {'pass' if D - J < 10 else 'fail'}.",
        slips=[
            (D - 150 * span / cold, "The lowest temperature must be in kelvins."),
            (D, "That is D. Subtract the allowance J."),
        ],
    )


def parameters_from_an_azeotrope(rng: Random) -> Problem:
    x1, P, P1, P2 = draw(rng, 0.3, 0.4, 0.01), draw(rng, 98, 102, 1), draw(rng, 56, 59, 1), draw(rng, 79, 82, 1)
    (model,) = Wilson.from_point(x1, P / P1, P / P2)
    return Problem(
        question=f"All that is known of a pair is an azeotrope at $x_1$ = {x1:g} and {P:g} kPa. At its temperature the vapor "
        f"pressures are {P1:g} kPa (1) and {P2:g} kPa (2). What is $\\Lambda_{{21}}$, with an ideal vapor?",
        answer=model.Lambda()[1, 0],
        tolerance=0.003,
        hint="At an azeotrope y = x, so each γ is P over a vapor pressure. Then use the last cell of section 1.",
        solution=f"wb.Wilson.from_point({x1:g}, {P / P1:.4f}, {P / P2:.4f}). Λ21 is the first entry of the second row.",
        slips=[(model.Lambda()[0, 1], "That is Λ12.")] * bool(abs(model.Lambda()[0, 1] - model.Lambda()[1, 0]) > 0.01),
    )


def refit_with_a_corrected_thermometer(rng: Random) -> Problem:
    error, data, pair = draw(rng, 0.4, 1.2, 0.1), dataset("acetone_water"), ["acetone", "water"]
    right, wrong = (fit_wilson(data.assign(T=data["T"] + shift), pair).Lambda21 for shift in (-error, error))
    return Problem(
        question=f"Suppose that the thermometer behind the acetone + water data turns out to have read {error:g} K too high. "
        "Correct the data. What $\\Lambda_{21}$ does Barker's method now give, with constant Λ and an ideal vapor?",
        answer=right,
        tolerance=0.002,
        hint="In the last lab, the thermometer slider is added to every temperature.",
        solution=f"Set the slider to −{error:g} K. Compare the change with the 95 % range, which knows nothing of such errors.",
        slips=[(wrong, "That adds the error once more. Subtract it.")],
    )


EXERCISES = (limit_from_lambdas, herington_by_hand, parameters_from_an_azeotrope, refit_with_a_corrected_thermometer)
