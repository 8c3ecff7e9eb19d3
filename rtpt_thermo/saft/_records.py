"""The file format of a four-patch set. ``four_patch/schema.json`` is generated from it."""

from typing import Annotated, Final, Literal, Self

from pydantic import Field, StringConstraints, model_validator

from rtpt_thermo.parameters._fields import NotNegative, Number, Ranged, Record
from rtpt_thermo.saft._layout import RING_SIZES

FORMAT_VERSION: Final = 1

_CAS = Annotated[str, StringConstraints(pattern=r"^\d{2,7}-\d{2}-\d$")]
_Share = Annotated[float, Field(strict=True, ge=0, le=1)]


class Patches(Record):
    """The angle between an OH group's two patches, and its integrals. One left out is off."""

    alpha_degrees: Annotated[float, Field(strict=True, gt=0, le=90)] | None = None
    Psi: _Share = Field(default=1.0, description="The share of chains that steric hindrance allows")
    Phi_sr: _Share = Field(default=0.0, description="The patches' overlap, for double bonds")
    Theta: Annotated[tuple[NotNegative, ...], Field(max_length=RING_SIZES)] = Field(
        default=(), description="The integrals of rings of 3, 4 and more molecules"
    )
    case: Literal[1, 2] = Field(
        default=2, description="1: any two different patches bond. 2: only donor and acceptor."
    )

    @property
    def has_terms(self) -> bool:
        """Whether it is more than TPT-1."""
        return self.Psi < 1.0 or self.Phi_sr > 0.0 or any(self.Theta)

    @model_validator(mode="after")
    def _angle_has_integrals(self) -> Self:
        if self.alpha_degrees is not None and not self.has_terms:
            raise ValueError(
                "the angle is only a label, and needs its integrals: Psi, Phi_sr, Theta"
            )
        return self


class Molecule(Ranged):
    """PC-SAFT's diameter and dispersion energy."""

    name: str
    sigma_angstrom: Annotated[float, Field(strict=True, ge=1, le=10)]
    epsilon_K: Annotated[float, Field(strict=True, ge=1, le=2000)]


class Glycol(Molecule):
    """One sphere with two OH groups."""

    CAS: _CAS
    bond_energy_K: Annotated[float, Field(strict=True, ge=1, le=6000)]
    patches: Patches = Patches()


class Gas(Molecule):
    """A chain without sites. Its kij with the glycol is ``kij + kij_per_K * T``."""

    segments: Annotated[float, Field(strict=True, ge=0.5, le=10)]
    kij: Number
    kij_per_K: Number = 0.0
    origin: Literal["fitted", "estimated"] = "fitted"


class FourPatchSet(Record):
    """Parameters of the four-patch equation of state, with the gases by CAS number."""

    format_version: Literal[1]
    glycol: Glycol
    gases: dict[_CAS, Gas] = Field(default={})

    @model_validator(mode="after")
    def _glycol_is_no_gas(self) -> Self:
        if self.glycol.CAS in self.gases:
            raise ValueError(f"{self.glycol.CAS} is both the glycol and a gas")
        return self
