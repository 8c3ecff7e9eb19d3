"""Expected compounds are given by CAS number, or by a full name that chemicals looks up itself."""

import subprocess
import sys

import pytest
from chemicals.identifiers import CAS_from_any

import rtpt_thermo as rt
from rtpt_thermo._identity import _abbreviations, identify
from rtpt_thermo._identity._compounds import common_compounds, search

SPELLINGS = {
    "acetone": "CH3COCH3 (CH3)2CO CH3C(O)CH3 Me2CO CC(C)=O CC(=O)C ch3coch3",
    "ethanol": "C2H5OH CH3CH2OH CH3-CH2-OH H3CCH2OH C₂H₅OH c2h5oh EtOH ETOH CCO OCC 64-17-5",
    "dimethyl ether": "CH3OCH3 Me2O COC",
    "1-propanol": "CH3CH2CH2OH n-C3H7OH 1-C3H7OH nPrOH propanol n-propanol",
    "2-propanol": "(CH3)2CHOH CH3CHOHCH3 CH3CH(OH)CH3 i-C3H7OH iPrOH 2-PrOH IPA ipa",
    "1-butanol": "nBuOH NBUOH n-BuOH CH3(CH2)3OH butanol n-butanol",
    "2-butanol": "sec-BuOH CH3CH(OH)C2H5",
    "isobutanol": "iBuOH (CH3)2CHCH2OH",
    "tert-butanol": "(CH3)3COH t-BuOH tbuoh TBA",
    "hexane": "CH3(CH2)4CH3 n-C6H14 nC6",
    "cyclohexane": "(CH2)6 c-C6H12 C1CCCCC1",
    "toluene": "C6H5CH3 PhMe C7H8 Cc1ccccc1",
    "benzene": "C6H6 PhH c1ccccc1 C1=CC=CC=C1",
    "ethyl acetate": "CH3COOC2H5 CH3CO2Et C2H5OOCCH3 C2H5OCOCH3 EtOAc AcOEt",
    "methyl propionate": "C2H5COOCH3 CH3OOCC2H5",
    "acetic acid": "CH3COOH CH3CO2H HOAc AcOH",
    "methyl acetate": "MethylAcetate MeOAc",
    "isopropyl formate": "isopropylformate",
    "1,2-dichlorobenzene": "ODCB o-DCB",
    "methyl formate": "HCOOCH3",
    "acetic anhydride": "(CH3CO)2O Ac2O",
    "ethylene glycol": "HOCH2CH2OH (CH2OH)2 C2H4(OH)2 OCCO MEG",
    "diethylene glycol": "HO(CH2CH2O)2H (HOCH2CH2)2O DEG",
    "1,2-propanediol": "PG pg CH3CH(OH)CH2OH",
    "tetrahydrofuran": "THF thf Thf (CH2)4O",
    "diisopropyl ether": "DIPE iPr2O",
    "dichloromethane": "DCM CH2Cl2 CH2CL2",
    "1,2-dichloroethane": "ClCH2CH2Cl CH2ClCH2Cl ClCCCl",
    "1,1-dichloroethane": "CH3CHCl2 Cl2CHCH3",
    "n,n-dimethylformamide": "HCON(CH3)2 Me2NCHO DMF",
    "nitrobenzene": "C6H5NO2 PhNO2",
    "methanol": "CH3OH CH4O MeOH",
    "water": "H2O h2o H₂O InChI=1S/H2O/h1H2",
    "carbon dioxide": "CO2 co2",
    "carbon monoxide": "CO co",
    "nitric oxide": "NO",
    "nitrogen": "N2 n2",
    "methane": "CH4",
    "ethane": "C2H6 CC",
    "propane": "C3H8",
    "argon": "Ar",
    "1,4-dioxane": "dioxane",
}


@pytest.mark.parametrize("compound", SPELLINGS)
def test_each_spelling_is_its_compound(compound):
    found = {ID: identify(ID).CAS for ID in SPELLINGS[compound].split()}
    assert found == dict.fromkeys(found, CAS_from_any(compound))


@pytest.mark.parametrize(
    ("ID", "words"),
    [
        ("C3H7OH", ["1-propanol", "isopropanol"]),
        ("c3h7oh", ["1-propanol", "isopropanol"]),
        ("C3H8O", ["1-propanol", "isopropanol", "methoxyethane"]),
        ("C₂H₆O", ["ethanol", "dimethyl ether"]),
        ("C4H10", ["106-97-8", "isobutane"]),
        ("CH3COOC4H9", ["123-86-4", "isobutyl acetate"]),
        ("C6H4(CH3)2", ["o-xylene", "m-xylene", "p-xylene"]),
        ("CH3CH=CHCH3", ["cis-2-butene", "trans-2-butene"]),
        ("2-butene", ["cis-2-butene", "trans-2-butene"]),
        ("xylene", ["o-xylene", "m-xylene", "p-xylene"]),
        ("cresol", ["o-cresol", "p-cresol"]),
        ("pentanone", ["2-pentanone", "3-pentanone"]),
        ("chlorotoluene", ["2-chlorotoluene", "benzyl chloride"]),
        ("dme", ["dimethyl ether", "1,2-dimethoxyethane"]),
        ("TEA", ["triethylamine", "triethanolamine"]),
        ("O", ["oxygen", "water"]),
        ("Air", ["nitrogen oxygen argon"]),
        ("hexanes", ["mixture", "110-54-3"]),
        ("CH3CH3CH3", ["no compound"]),
        ("8", ["unknown"]),
        ("non", ["no usual abbreviation"]),
        ("polyethylene glycol", ["polymer"]),
        ("PEG", ["polymer"]),
    ],
)
def test_what_is_no_single_compound_is_refused_with_the_candidates(ID, words):
    with pytest.raises(rt.InputError) as refusal:
        identify(ID)
    assert [word for word in words if word not in str(refusal.value)] == []


@pytest.mark.parametrize(
    "ID",
    [
        *("petroleum ether", "xylenes", "naphtha", "gasoline", "natural gas", "brine", "LPG"),
        *("flue gas", "fusel oil", "formalin", "vinegar", "denatured ethanol", "heptanes"),
        *("fatty acids", "alkane", "R410A", "8030-30-6", "aqueous ammonia", "ethanol 96%"),
    ],
)
def test_a_mixture_is_refused(ID):
    with pytest.raises(rt.InputError, match="mixture"):
        identify(ID)


def test_a_synonym_that_chemicals_has_wrong_is_corrected():
    assert identify("methyl pyrrolidone").CAS == "872-50-4"  # there, N-methylpyrrolidine


def test_every_tabled_compound_exists():
    names = [*_abbreviations._ABBREVIATIONS, *sum(_abbreviations._NAMES.values(), ())]
    assert [name for name in names if not search(name)] == []


def test_common_compounds_keep_their_own_identifiers():
    for entries in common_compounds().values():
        for entry in entries:
            for ID in (entry.CASs, entry.common_name, f"InChI=1S/{entry.InChI}"):
                if (plain := search(ID)) and plain.CAS == entry.CAS:
                    assert entry.CASs == identify(ID).CAS, ID


def test_ordinary_names_leave_the_large_database_unread():
    script = (
        "from rtpt_thermo._identity import identify; import chemicals.identifiers as c\n"
        "for ID in 'chloroform Acetone THF H2O CO2 N2 CH3OH EtOH CCO CHCl3'.split(): identify(ID)\n"
        "assert not c.get_pubchem_db().finished_loading"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
