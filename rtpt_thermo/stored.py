"""The names under which pickles refer to classes that are not otherwise public.

They keep opening in later releases. Nothing here is meant to be imported by a program.
"""

from rtpt_thermo._identity import Identity
from rtpt_thermo._pickles import name_publicly
from rtpt_thermo.activity._contributions import Contribution, Contributions
from rtpt_thermo.activity.association._bond_fields import BondFields
from rtpt_thermo.activity.association._bond_states import Molecule
from rtpt_thermo.activity.association._clusters import Clusters
from rtpt_thermo.activity.association._speciation import Speciation
from rtpt_thermo.equilibrium._table import FlashTable
from rtpt_thermo.parameters._fields import Record
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._provenance import Provenance
from rtpt_thermo.phases._system import STORED_CLASSES


def _with_subclasses(cls: type) -> list[type]:
    children: list[type] = cls.__subclasses__()
    return [cls, *(found for child in children for found in _with_subclasses(child))]


name_publicly(
    __name__,
    *(Identity, Mixture, Provenance, Contribution, Contributions, FlashTable),
    *(BondFields, Molecule, Clusters, Speciation),
    *_with_subclasses(Record),
    *STORED_CLASSES,
)
