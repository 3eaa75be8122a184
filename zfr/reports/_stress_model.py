"""The model of acceleration that a report's parameters describe, and how its factor may move."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from zfr import InputError, acceleration
from zfr._core.checks import Floats
from zfr._core.rounding import given as shown, number
from zfr.reports import _model as model
from zfr.reports._model import listed
from zfr.tables import hours_in

_HEAT = ("activation_energy", "use_celsius", "test_celsius")
_LOAD = ("use", "test")
_DAMP = ("use_humidity", "test_humidity")
_ARGUMENTS = {
    "arrhenius": _HEAT,
    "power": (*_LOAD, "exponent"),
    "peck": (*_HEAT, *_DAMP, "exponent"),
}
_TITLES = {"arrhenius": "Arrhenius", "power": "inverse power", "peck": "Peck"}
#: What is assumed and not measured: its name on an axis, and in a table.
_ASSUMED = {
    "activation_energy": ("True activation energy (eV)", "Activation energy {} eV"),
    "exponent": ("True exponent", "Exponent {}"),
}
_KELVIN = 273

PARAMETERS = {
    "activation_energy": model.Parameter("the assumed activation energy in eV, for heat"),
    "use_celsius": model.Parameter("the temperature in use, in °C, of the part that fails"),
    "test_celsius": model.Parameter("its temperature on test"),
    "use": model.Parameter("the voltage, load or temperature swing in use, for a power law"),
    "test": model.Parameter("the same on test"),
    "exponent": model.Parameter("the assumed exponent of the power law, or of the humidity"),
    "use_humidity": model.Parameter("the relative humidity in use, for Peck's damp heat"),
    "test_humidity": model.Parameter("the same on test"),
}


@dataclass(frozen=True)
class Stress:
    """A function of ``zfr.acceleration``, by its ``name``, and its ``arguments``."""

    name: str
    arguments: dict[str, float]

    def factor(self, **changed: Any) -> Any:
        """The factor, with any arguments changed."""
        return getattr(acceleration, self.name)(**self.arguments | changed)

    @property
    def _assumed(self) -> list[str]:
        return [name for name in _ASSUMED if name in self.arguments]

    def at(self, side: str) -> str:
        """The conditions of the "use" or of the "test"."""
        if self.name == "power":
            return f"a stress of {shown(self.arguments[side])}"
        heat = f"{shown(self.arguments[f'{side}_celsius'])} °C"
        if self.name == "arrhenius":
            return heat
        damp = self.arguments[f"{side}_humidity"]
        return f"{heat} and {shown(damp if damp > 1 else 100 * damp)}% humidity"

    @property
    def described(self) -> str:
        """The factor, with what it assumes."""
        forms = {"activation_energy": "{} eV", "exponent": "exponent {}"}
        values = ", ".join(
            forms[name].format(shown(self.arguments[name])) for name in self._assumed
        )
        return f"the {_TITLES[self.name]} factor of {number(self.factor())} ({values})"

    def others(self) -> list[tuple[str, float]]:
        """The factor as each assumed value moves by itself, with a name for each case."""
        cases = []
        for name in self._assumed:
            value = self.arguments[name]
            steps = (0.2, 0.1) if name == "activation_energy" else (1, 0.5)
            moved = {value / 2, value - steps[0], value - steps[1], value + steps[1]}
            for other in sorted({value} | {round(one, 6) for one in moved if one >= 0}):
                if other <= 10 or name == "exponent":
                    label = _ASSUMED[name][1].format(shown(other))
                    if other == value:
                        label += ", as assumed"
                    cases.append((label, self.factor(**{name: other})))
        return cases

    def sweep(self) -> tuple[str, float, Floats, Floats]:
        """An axis for the first assumed value, that value, others around it, and their factors."""
        name = self._assumed[0]
        value = self.arguments[name]
        most = 1.2 * value or 1
        values = np.linspace(value / 2, most if name == "exponent" else min(most, 10), 60)
        return _ASSUMED[name][0], value, values, self.factor(**{name: values})

    @property
    def assumptions(self) -> list[str]:
        """What the factor rests on."""
        third = "The temperatures are those of the part that fails, such as a chip's junction."
        if self.name == "power":
            third = "For temperature swings the factor counts cycles, and not hours."
        return [
            f"The stress speeds up one way of failing by {self.described}, known from evidence "
            "other than this test. No confidence level covers an error in it.",
            "The stress brings on no new way of failing. The claim is silent on any way of failing "
            "that this stress speeds up less, or not at all.",
            third,
        ]

    @property
    def check(self) -> model.Check:
        """The check that cannot be made."""
        why = "only failures at two or more stresses can show it"
        return model.Check(f"The {_TITLES[self.name]} factor", why, made=False)

    @property
    def source(self) -> str:
        """Where the factor comes from."""
        return (
            f"The factor is zfr.acceleration.{self.name}: standard practice, from outside the "
            "book's five papers."
        )


def _chosen(present: list[str]) -> str:
    if not set(present) - {"exponent"}:
        models = "; or ".join(f"{listed(v)} for {_TITLES[k]}" for k, v in _ARGUMENTS.items())
        raise InputError(f"missing the stress: give {models}")
    name = "arrhenius"
    if not set(_DAMP).isdisjoint(present):
        name = "peck"
    elif set(_HEAT).isdisjoint(present):
        name = "power"
    if foreign := [one for one in present if one not in _ARGUMENTS[name]]:
        own = [one for one in present if one in _ARGUMENTS[name] and one != "exponent"]
        damp = f", or add {listed(_DAMP)} for Peck's" if foreign == ["exponent"] else ""
        raise InputError(
            f"{listed(foreign)} cannot go with {listed(own)}: "
            f"give the parameters of one model{damp}"
        )
    if missing := [one for one in _ARGUMENTS[name] if one not in present]:
        noun = "parameter" if len(missing) == 1 else "parameters"
        raise InputError(
            f"missing {noun} {listed(map(repr, missing))}: the "
            f"{_TITLES[name]} model takes {listed(_ARGUMENTS[name])}, and none has a default"
        )
    return name


def stress(given: Any) -> Stress:
    """The one model whose parameters are all given, with a caution for anything odd in them."""
    name = _chosen([name for name in PARAMETERS if getattr(given, name) is not None])
    found = Stress(name, {one: getattr(given, one) for one in _ARGUMENTS[name]})
    if found.factor() < 1:
        model.caution(
            "the factor is below 1, so the test is milder than the use: check that the two were "
            "not swapped"
        )
    for one in ("use_celsius", "test_celsius"):
        if (value := found.arguments.get(one, 0)) >= _KELVIN:
            model.caution(f"{one} is {shown(value)} °C: if that is in kelvin, take off 273.15")
    if name != "power" and given.unit and hours_in(given.unit) is None:
        model.caution(
            f"the {_TITLES[name]} factor multiplies time, so it holds for {given.unit} only if "
            "each takes as long on test as in use"
        )
    return found
