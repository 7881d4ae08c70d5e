"""Seeded models, and the same systems in thermo."""

import numpy as np
import thermo

import workbench as wb

POOL = [
    "acetone",
    "methanol",
    "ethanol",
    "water",
    "benzene",
    "hexane",
    "chloroform",
    "toluene",
    "2-butanone",
    "1-propanol",
]
CAL = 4.184


def pairs_of(model, T=None):
    return model.Lambda(T)[[0, 1], [1, 0]]


def hollow(rng, size, low, high):
    return rng.uniform(low, high, (size, size)) * (1 - np.eye(size))


def random_case(seed, form="energies"):
    rng = np.random.default_rng(seed)
    size = 2 + seed % 4
    names, x, T = list(rng.choice(POOL, size, replace=False)), rng.dirichlet(np.ones(size)), rng.uniform(300, 370)
    energies = hollow(rng, size, -1500, 7000)
    models = {
        "constant": lambda: wb.Wilson(np.exp(hollow(rng, size, -3, 1))),
        "three parameters": lambda: wb.Wilson(np.exp(hollow(rng, size, -3, 1)), C=1.3),
        "energies": lambda: wb.Wilson.from_energies(names, energies, "J/mol"),
        "nagata": lambda: wb.Wilson.from_energies(
            names, [energies, hollow(rng, size, -9, 9), hollow(rng, size, -0.1, 0.1)], "J/mol"
        ),
        "polynomial": lambda: wb.Wilson.from_polynomial(
            [np.exp(hollow(rng, size, -3, 1)), *(hollow(rng, size, 0, 10.0**-n) for n in (3, 5, 7))]
        ),
        "hankinson": lambda: wb.Wilson.from_pairs(
            names,
            {
                (a, b): wb.Wilson.from_one_parameter([a, b], 330, "hankinson", gamma1=3)
                for i, a in enumerate(names)
                for b in names[:i]
            },
        ),
        "nrtl": lambda: wb.NRTL(hollow(rng, size, -0.5, 1), 0.3, b=hollow(rng, size, -100, 200)),
    }
    return names, models[form](), x, T


def thermo_wilson(energies, volumes, T, x):
    volumes = np.array(volumes)
    return thermo.Wilson(
        T=T,
        xs=list(x),
        lambda_as=np.log(volumes / volumes[:, None]).tolist(),
        lambda_bs=(-np.array(energies) / wb.R).tolist(),
    )


def thermo_flasher(names, energies, volumes):
    """thermo's own flash, with its own vapor pressures."""
    constants, properties = thermo.ChemicalConstantsPackage.from_IDs(names)
    state = {
        "T": 330.0,
        "P": 1e5,
        "zs": [1 / len(names)] * len(names),
        "HeatCapacityGases": properties.HeatCapacityGases,
    }
    liquid = thermo.GibbsExcessLiquid(
        VaporPressures=properties.VaporPressures,
        VolumeLiquids=properties.VolumeLiquids,
        GibbsExcessModel=thermo_wilson(energies, volumes, state["T"], state["zs"]),
        **state,
    )
    return thermo.FlashVL(constants, properties, liquid=liquid, gas=thermo.IdealGas(**state)), properties.VaporPressures


def published(*names, **options):
    return wb.GammaPhi(names, wb.Wilson.from_library(names, options.pop("source", None)), **options)
