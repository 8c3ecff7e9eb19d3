"""Laboratory abbreviations, and the names that ``chemicals`` gives to the wrong compound.

The tables are model-labelled. Shorthand formulas such as EtOAc are read, not listed.
"""

import re

from rtpt_thermo._identity._compounds import Entry, ambiguous, search

# Each compound, by a name that chemicals has right, with its abbreviations.
# One that stands beside several compounds is refused with them.
_ABBREVIATIONS = {
    # Alcohols, glycols and their ethers
    "2-propanol": "IPA IPOH",
    "1-propanol": "NPA",
    "1-butanol": "NBA",
    "2-butanol": "SBA",
    "isobutanol": "IBA",
    "tert-butanol": "TBA",
    "2-methyl-2-butanol": "TAA t-AmOH",
    "3-methyl-1-butanol": "i-AmOH",
    "1-pentanol": "AmOH n-AmOH PeOH 1-PeOH",
    "1-hexanol": "HexOH 1-HexOH n-HexOH",
    "1-octanol": "OcOH OctOH 1-OctOH n-OctOH",
    "2-ethylhexanol": "2-EH",
    "4-methyl-2-pentanol": "MIBC",
    "diacetone alcohol": "DAA",
    "tetrahydrofurfuryl alcohol": "THFA",
    "2,2,2-trifluoroethanol": "TFE TFEA",
    "920-66-1": "HFIP HFIPA",
    "ethylene glycol": "MEG EG",
    "diethylene glycol": "DEG",
    "triethylene glycol": "TEG TREG",
    "tetraethylene glycol": "TTEG TREG TeEG",
    "1,2-propanediol": "PG MPG 1,2-PDO",
    "1,3-propanediol": "PDO 1,3-PDO",
    "dipropylene glycol": "DPG",
    "tripropylene glycol": "TPG",
    "1,4-butanediol": "BDO 1,4-BDO 1,4-BD BD",
    "1,3-butanediol": "1,3-BDO 1,3-BD BD",
    "2,3-butanediol": "2,3-BDO 2,3-BD",
    "neopentyl glycol": "NPG",
    "2-methoxyethanol": "EGME",
    "2-ethoxyethanol": "EGEE",
    "2-butoxyethanol": "EGBE",
    "111-77-3": "DEGME",
    "111-90-0": "DEGEE",
    "112-34-5": "DEGBE",
    "1-methoxy-2-propanol": "PGME",
    "108-65-6": "PGMEA",
    # Ethers
    "tetrahydrofuran": "THF",
    "2-methyltetrahydrofuran": "2-MeTHF MeTHF 2-MTHF MTHF",
    "tetrahydropyran": "THP",
    "diethyl ether": "DEE",
    "diisopropyl ether": "DIPE IPE",
    "dibutyl ether": "DNBE DBE",
    "methyl tert-butyl ether": "MTBE TBME",
    "637-92-3": "ETBE",
    "994-05-8": "TAME",
    "919-94-8": "TAEE",
    "5614-37-9": "CPME",
    "dimethyl ether": "DME",
    "1,2-dimethoxyethane": "DME 1,2-DME EGDME",
    "diglyme": "DEGDME",
    "tetraglyme": "TEGDME",
    "triglyme": "TEGDME",
    "dimethoxymethane": "DMM",
    "oxirane": "EO EtO",
    "propylene oxide": "PO",
    # Ketones, acids and esters
    "2-butanone": "MEK",
    "2-pentanone": "MPK",
    "3-pentanone": "DEK",
    "3-methyl-2-butanone": "MIPK",
    "2-hexanone": "MBK MNBK",
    "4-methyl-2-pentanone": "MIBK",
    "2-heptanone": "MAK",
    "5-methyl-2-hexanone": "MIAK",
    "2,6-dimethyl-4-heptanone": "DIBK",
    "acetic acid": "HAc",
    "trifluoroacetic acid": "TFA",
    "trichloroacetic acid": "TCA",
    "methyl acetate": "MeAc",
    "ethyl acetate": "EA EtAc",
    "propyl acetate": "PrAc NPAc",
    "isopropyl acetate": "IPAc",
    "butyl acetate": "BuAc NBAc n-BuAc",
    "isobutyl acetate": "IBAc",
    "tert-butyl acetate": "TBAc",
    "vinyl acetate": "VAM VAc",
    "methyl methacrylate": "MMA",
    "dimethyl carbonate": "DMC",
    "diethyl carbonate": "DEC",
    "623-53-0": "EMC",
    "ethylene carbonate": "EC",
    "propylene carbonate": "PC",
    "gamma-butyrolactone": "GBL",
    "gamma-valerolactone": "GVL",
    "dibutyl phthalate": "DBP",
    "tributyl phosphate": "TBP",
    "5-hydroxymethylfurfural": "HMF 5-HMF",
    # Compounds of nitrogen and sulfur
    "acetonitrile": "ACN",
    "n,n-dimethylformamide": "DMF",
    "n,n-dimethylacetamide": "DMAc DMA",
    "dimethylamine": "DMA",
    "n-methylformamide": "NMF",
    "n-methylacetamide": "NMA",
    "872-50-4": "NMP",
    "4394-85-8": "NFM",
    "80-73-9": "DMI",
    "7226-23-5": "DMPU",
    "680-31-9": "HMPA",
    "pyridine": "Py Pyr",
    "triethylamine": "TEA",
    "triethanolamine": "TEA TEOA",
    "diethylamine": "DEA",
    "diethanolamine": "DEA",
    "ethanolamine": "MEA",
    "105-59-9": "MDEA",
    "diisopropylamine": "DIPA",
    "diisopropanolamine": "DIPA",
    "7087-68-5": "DIPEA DIEA",
    "929-06-6": "DGA",
    "124-68-5": "AMP",
    "piperazine": "PZ",
    "ethylenediamine": "EDA",
    "trimethylamine": "TMA",
    "dimethyl sulfoxide": "DMSO",
    "dimethyl sulfide": "DMS",
    "dimethyl sulfate": "DMS",
    "sulfolane": "TMS",
    "tetramethylsilane": "TMS",
    # Halogen compounds, hydrocarbons and gases
    "dichloromethane": "DCM",
    "chloroform": "TCM",
    "carbon tetrachloride": "CTC",
    "1,2-dichloroethane": "DCE EDC 1,2-DCE",
    "1,1,1-trichloroethane": "TCA 1,1,1-TCA",
    "trichloroethylene": "TCE",
    "tetrachloroethylene": "PCE PERC",
    "vinyl chloride": "VCM",
    "chlorobenzene": "MCB",
    "1,2-dichlorobenzene": "ODCB o-DCB DCB",
    "1,4-dichlorobenzene": "PDCB p-DCB DCB",
    "1,2,4-trichlorobenzene": "TCB",
    "1,3-butadiene": "BD",
    "methylcyclohexane": "MCH",
    "methylcyclopentane": "MCP",
    "toluene": "Tol",
    "ethylbenzene": "EB",
    "o-xylene": "OX",
    "m-xylene": "MX",
    "p-xylene": "PX",
    "isobutane": "iC4",
    "isopentane": "iC5",
    "isooctane": "iC8",
    "carbon monoxide": "CO",
    "nitric oxide": "NO",
}
# Whole names, and what they can mean.
_NAMES: dict[str, tuple[str, ...]] = {
    "dichloroethylene": ("75-35-4", "156-59-2", "156-60-5"),
    "butylene oxide": ("1,2-epoxybutane", "tetrahydrofuran"),
    "isododecane": ("13475-82-6", "2-methylundecane"),
    "isooctanol": ("2-ethylhexanol", "1-heptanol, 6-methyl-"),
    "isooctyl alcohol": ("2-ethylhexanol", "1-heptanol, 6-methyl-"),
    "propionic acid, anhydride": ("propionic anhydride",),
    "sec-pentanol": ("2-pentanol",),
    "methylene glycol": ("463-57-0",),
    "ethylene fluoride": ("624-72-6", "75-02-5"),
    "methyl anisole": ("578-58-5", "100-84-5", "104-93-8"),
    "methyl ethyl amine": ("624-78-2",),
    "ethyl isobutyl ketone": ("623-56-3",),
    "2-isopropyl-5-methylphenol": ("thymol",),
    "diethylaminobenzene": ("n,n-diethylaniline",),
    "hydroxyethyl sulfide": ("111-48-8",),
    "1,3-dimethylbutanol": ("4-methyl-2-pentanol",),
    "isopropyl dimethyl carbinol": ("594-60-5",),
    "4-ethenylstyrene": ("105-06-6",),
    "o-xylenol": ("2,3-dimethylphenol", "3,4-dimethylphenol"),
    "m-xylenol": ("2,4-dimethylphenol", "2,6-dimethylphenol", "3,5-dimethylphenol"),
    "methyl pyrrolidone": ("872-50-4",),
    "2-phenyl-2-methylpropane": ("tert-butylbenzene",),
    "2-methylbutyl ethanoate": ("624-41-9",),
    "2-ethylpent-1-ene": ("3404-71-5",),
    "2,3-propanediol": ("1,2-propanediol",),
    "isooctene": ("107-39-1", "6-methyl-1-heptene"),
    "chloropropylene": ("allyl chloride", "2-chloropropene"),
    "dibromoethylene": ("540-49-8",),
    "diphenylethylene": ("trans-stilbene", "530-48-3"),
    "cyclohexyl ketone": ("119-60-8",),
    "dimethoxy ethane": ("1,2-dimethoxyethane",),
    "methyl amyl alcohol": ("4-methyl-2-pentanol",),
    # A lone symbol is an atom to chemicals, and a hydride in SMILES.
    "H": ("hydrogen",),
    "C": ("methane", "carbon"),
    "N": ("nitrogen", "ammonia"),
    "O": ("oxygen", "water"),
}
# Typed just so, these are elements.
_SYMBOLS = ("Co", "No", "Po")


def _key(text: str) -> str:
    return re.sub(r"[-\s]", "", text).lower()


def _meanings() -> dict[str, tuple[str, ...]]:
    meanings = {_key(name): compounds for name, compounds in _NAMES.items()}
    for compound, abbreviations in _ABBREVIATIONS.items():
        for key in set(map(_key, abbreviations.split())):
            meanings[key] = (*meanings.get(key, ()), compound)
    return meanings


_MEANINGS = _meanings()


def from_table(ID: str) -> Entry | None:
    """The compound that ``ID`` stands for, whatever its letter case and hyphens; or None."""
    if ID in _SYMBOLS or _key(ID) not in _MEANINGS:
        return None
    entries = [entry for name in _MEANINGS[_key(ID)] if (entry := search(name))]
    if len(_MEANINGS[_key(ID)]) > 1:
        raise ambiguous(ID, entries)
    return entries[0] if entries else None
