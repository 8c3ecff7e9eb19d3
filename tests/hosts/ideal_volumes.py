"""BioSTEAM's liquids have no V^E, and so our flash is their exact reference only without it."""

from itertools import combinations

import rtpt_thermo as rt
from rtpt_thermo._identity import identify
from rtpt_thermo.parameters._document import from_document


def flasher_without_VE(names):
    none = {"a_cm3_mol": [0.0], "T_range_K": [200.0, 600.0], "sources": ["Ideal mixing"]}
    pairs = combinations([identify(name).CAS for name in names], 2)
    volumes = {" ".join(pair): none for pair in pairs}
    document = {"format_version": 2, "base": "default-2", "excess_volumes": volumes}
    return rt.flasher(names, parameters=from_document(document, "no V^E"))
