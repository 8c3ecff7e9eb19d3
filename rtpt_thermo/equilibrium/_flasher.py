"""The flasher: ``thermo``'s interface to this package's own algorithms."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from numpy.typing import ArrayLike
from thermo.bulk import default_settings
from thermo.flash import Flash
from thermo.phase_identification import sort_phases

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ConvergenceError, InputError, OutOfRangeError
from rtpt_thermo.activity._model import RTPT
from rtpt_thermo.equilibrium._arguments import read_feed, read_specs
from rtpt_thermo.equilibrium._bulk import adopt_bulks
from rtpt_thermo.equilibrium._candidates import candidates, choose
from rtpt_thermo.equilibrium._feed import Feed, Split
from rtpt_thermo.equilibrium._limits import (
    MAX_COMPONENTS,
    MAX_LIQUIDS,
    check_answer,
)
from rtpt_thermo.equilibrium._many import flash_many
from rtpt_thermo.equilibrium._properties import error_in, require_heat_capacities
from rtpt_thermo.equilibrium._result import FlashResult
from rtpt_thermo.equilibrium._specifications import flash_P_VF, flash_T_VF
from rtpt_thermo.equilibrium._table import FlashTable
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._samples import announce_typical_errors, samples_of
from rtpt_thermo.parameters._sets import Parameters
from rtpt_thermo.phases._correlations import (
    chosen_methods,
    refuse_other_methods,
    use_stored_curves,
    with_pressures_of,
)
from rtpt_thermo.phases._liquid import RTPTLiquid
from rtpt_thermo.phases._system import System, stored_as
from rtpt_thermo.phases._vapor import HaydenOConnellGas, IdealVapor
from rtpt_thermo.prediction._packages import thermo_packages


@stored_as("Flasher")
class Flasher(Flash):
    """A ``thermo`` flasher for a vapor and up to three liquids. Make one with :func:`flasher`."""

    supports_VF_flash = skip_solids = ideal_gas_basis = True
    supports_SF_flash = K_composition_independent = ceos_gas_liquid_compatible = False
    solids = None
    _methods: list[Any] | None = None  # an older stored flasher has none
    max_liquids = liquid_count = MAX_LIQUIDS
    max_phases = MAX_LIQUIDS + 1
    obj_references = (
        *("constants", "correlations", "settings", "gas", "liquid", "liquid0", "liquids"),
        *("phases", "unique_liquids", "unique_phases"),
    )

    def __init__(self, model: System, packages: tuple[Any, Any] | None = None) -> None:
        constants, correlations = packages or _packages(model.mixture)
        self.constants, self.correlations = constants, correlations
        self.N, self.settings = constants.N, default_settings
        shared = {
            "HeatCapacityGases": correlations.HeatCapacityGases,
            "Hfs": constants.Hfgs,
            "Gfs": constants.Gfgs,
            "Sfs": constants.Sfgs,
            "zs": [1.0 / self.N] * self.N,
        }
        self.gas = IdealVapor(**shared) if model.is_ideal else HaydenOConnellGas(model, **shared)
        self.liquid = self.liquid0 = RTPTLiquid(
            model,
            GibbsExcessModel=RTPT._from_mixture(model.mixture),
            VaporPressures=correlations.VaporPressures,
            VolumeLiquids=correlations.VolumeLiquids,
            EnthalpyVaporizations=correlations.EnthalpyVaporizations,
            **shared,
        )
        self.liquids = [self.liquid] * MAX_LIQUIDS
        self.phases = [self.gas, *self.liquids]
        self._methods = chosen_methods(correlations)
        self._finish_initialization_base()

    def __repr__(self) -> str:
        model = self.liquid.vapor_model
        return f"<RTPT flasher of {' + '.join(model.mixture.names)}, vapor={model.name!r}>"

    def flash(
        self,
        zs: Sequence[float] | Floats | None = None,
        T: float | None = None,
        P: float | None = None,
        VF: float | None = None,
        *,
        H: float | None = None,
        S: float | None = None,
        ws: Sequence[float] | Floats | None = None,
        solution: int | str | None = None,
        hot_start: object = None,
        dest: Callable[..., Any] | None = None,
        **others: Any,
    ) -> Any:
        """The stable ``EquilibriumState`` of the mole fractions ``zs`` or mass fractions ``ws``.

        Give two of T, P and the molar vapor fraction VF; or one of them with V, H, S, U, G or A;
        or V with H, S or U; or H with S. All are in SI and per mole, on ``thermo``'s ideal-gas
        basis; ``rho``, ``rho_mass``, ``H_reactive``, ``H_mass`` and its like may stand for them.
        If several states meet the pair, ``solution`` must pick one: ``"low"``, ``"high"`` or an
        index, in the order of T and then P. ``hot_start`` is accepted and not used, so no answer
        depends on an earlier one.

        Raises ``OutOfRangeError`` for a state beyond the model and ``ConvergenceError`` if no
        answer could be verified; both hold the specification.
        """
        fractions = read_feed(zs, ws, self.constants)
        given = {"T": T, "P": P, "VF": VF, "H": H, "S": S} | others
        specs = read_specs(given, fractions, self.constants)
        self._refuse_ignored_correlations()
        feed = Feed(self.liquid.vapor_model, fractions)
        flash_specs = {"zs": fractions.tolist(), **specs}
        try:
            split = self._solve(feed, specs, solution)
            xs = feed.fractions(split)
            check_answer(feed, split, xs, stacklevel=3 if dest is None else 4)
        except (ConvergenceError, InputError) as error:
            asked = ", ".join(f"{name}={value!r}" for name, value in flash_specs.items())
            names = " + ".join(feed.model.mixture.names)
            raise type(error)(f"{error} (flash of {names} at {asked})") from None
        gas, liquids, betas = self._sorted_phases(split, xs, specs.get("VF"))
        state = (dest or FlashResult)(
            float(split.T),
            float(split.P),
            flash_specs["zs"],
            gas=gas,
            liquids=liquids,
            solids=[],
            betas=betas,
            flash_specs=flash_specs,
            flash_convergence={"err": abs(float(split.offset))},
            constants=self.constants,
            correlations=self.correlations,
            settings=self.settings,
            flasher=self,
        )
        if dest is not None:  # a stream passes its own __init__
            adopt_bulks(getattr(dest, "__self__", state))
        return state

    def flash_many(
        self,
        zs: ArrayLike | None = None,
        T: ArrayLike | None = None,
        P: ArrayLike | None = None,
        VF: ArrayLike | None = None,
        *,
        ws: ArrayLike | None = None,
        solution: int | str | None = None,
        threads: int | None = None,
        **others: ArrayLike,
    ) -> FlashTable:
        """What ``flash`` gives for each of many states, as arrays.

        The rows of ``zs`` or ``ws`` and the two specifications are broadcast together. A state
        that fails has NaN and its reason, and the rest are kept. Two of T, P and VF are solved on
        ``threads`` cores, by default all.

        >>> mixture = flasher(["ethanol", "cyclohexane"], parameters="killian2022")
        >>> mixture.flash_many(zs=[0.1, 0.9], T=[320.0, 342.0, 360.0], P=1e5).phase.tolist()
        ['L', 'VL', 'V']
        """
        self._refuse_ignored_correlations()
        return flash_many(self, zs, ws, {"T": T, "P": P, "VF": VF} | others, solution, threads)

    def samples(self, n: int, seed: int = 0) -> list["Flasher"]:
        """n flashers whose pairs and vapor pressures are drawn from their uncertainty.

        With the same ``seed``, a record's k-th draw is the same in every flasher. They share this
        one's constants, settings and other correlations.
        """
        mixture = self.liquid.vapor_model.mixture
        drawn = samples_of(mixture, n, seed)
        announce_typical_errors(mixture)
        return list(map(self._with_mixture, drawn))

    def _with_mixture(self, mixture: Mixture) -> "Flasher":
        self._refuse_ignored_correlations()
        packages = self.constants, with_pressures_of(self.correlations, mixture)
        sample = Flasher(System(mixture, self.liquid.vapor_model.name), packages)
        sample.settings = self.settings
        return sample

    def _refuse_ignored_correlations(self) -> None:
        if self._methods is not None:
            refuse_other_methods(self.correlations, self._methods)
        if self.correlations.HeatCapacityGases != self.gas.HeatCapacityGases:
            raise InputError(
                "the flash would ignore a new list of correlations.HeatCapacityGases; change the "
                "correlations in the list that the flasher came with"
            )

    def _solve(self, feed: Feed, specs: dict[str, float], solution: object) -> Split:
        match tuple(specs):
            case ("T", "P"):
                return feed.equilibrate(specs["T"], specs["P"])
            case ("T", "VF"):
                return flash_T_VF(feed, specs["T"], specs["VF"])
            case ("P", "VF"):
                return flash_P_VF(feed, specs["P"], specs["VF"])
        if not specs.keys().isdisjoint("HSUGA"):
            require_heat_capacities(self)
        found = candidates(feed, specs, lambda name: error_in(name, specs[name], feed, self.gas))
        return choose(feed, found, solution)

    def _phases(self, split: Split, xs: Floats) -> list[Any]:
        T, P = float(split.T), float(split.P)
        return [
            (self.gas if k == split.vapor else self.liquid).to_TP_zs(T, P, x)
            for k, x in enumerate(xs.tolist())
        ]

    def _order_of(self, liquids: list[Any]) -> list[int]:
        """The indexes of these liquids in the order of ``settings``."""
        for liquid in liquids:
            liquid.constants, liquid.correlations = self.constants, self.correlations
        places = {id(liquid): k for k, liquid in enumerate(liquids)}
        ordered, _ = sort_phases(list(liquids), [], self.constants, self.settings)
        return [places[id(liquid)] for liquid in ordered]

    def _sorted_phases(
        self, split: Split, xs: Floats, VF: float | None
    ) -> tuple[Any, list[Any], list[float]]:
        """The gas, the liquids in their order, and the amounts of all."""
        liquids, betas, gas = self._phases(split, xs), split.betas.tolist(), None
        if split.vapor >= 0:
            gas, _ = liquids.pop(split.vapor), betas.pop(split.vapor)
        if len(xs) == 1:
            return gas, liquids, [1.0]
        if len(liquids) > 1:
            order = self._order_of(liquids)
            liquids, betas = [liquids[k] for k in order], [betas[k] for k in order]
        return gas, liquids, betas if gas is None else [split.VF if VF is None else VF, *betas]


def _packages(mixture: Mixture) -> tuple[Any, Any]:
    """``thermo``'s constants and correlations, with the set's own Psat and liquid volume."""
    constants, correlations = thermo_packages(mixture.compounds)
    use_stored_curves(correlations, mixture)
    return constants, correlations


def flasher(
    IDs: Iterable[str],
    *,
    parameters: Parameters = "default",
    strict: bool = False,
    vapor: str = "hayden-oconnell",
) -> Flasher:
    """A ``thermo`` flasher of these components, with RTPT-NRTL-PA liquids.

    ``parameters`` is a set's name or a file's path. Estimated parameters raise one
    ``EstimatedParameterWarning``, or a ``ParameterError`` if ``strict``. ``vapor`` is
    ``"hayden-oconnell"``, or ``"ideal"`` for y P = x γ Psat.

    >>> mixture = flasher(["methanol", "cyclohexane"], parameters="killian2022")
    >>> mixture.flash(T=300.0, P=1e5, zs=[0.5, 0.5]).phase
    'LL'
    """
    if isinstance(IDs, Iterable) and not isinstance(IDs, str):
        IDs = list(IDs)
        if len(IDs) > MAX_COMPONENTS:
            raise OutOfRangeError(
                f"a flasher takes at most {MAX_COMPONENTS} components, not {len(IDs)}"
            )
    model = System(Mixture(IDs, parameters), vapor)
    model.mixture.announce_estimates(strict=strict)
    return Flasher(model)
