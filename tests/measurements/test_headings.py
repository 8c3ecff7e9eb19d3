import pytest

from rtpt_thermo._units import conversion
from rtpt_thermo.measurements._headings import DIMENSIONS, parse_heading


def cases(table):
    return [(text, meaning) for texts, meaning in table.items() for text in texts.split("|")]


@pytest.mark.parametrize(
    ("text", "meaning"),
    cases(
        {
            "T (K)|T_K|T/K|t [k]|Temperature, K|Temp. (K)|T in K|Tb/K|T_exp/K|TK": ("T", 1, 0),
            "t/°C|T_C|θ/℃|temperature_degC|Boiling point (ºC)|T (deg. C)": ("T", 1, 273.15),
            "p / kPa|P[kPa]|Pressure (kPa)|P_kPa|Pexp (kPa)|P/10³ Pa|P total (kPa)": ("P", 1e3, 0),
            "HE (J/mol)|H^E / J mol-1|Hᴱ/(J·mol⁻¹)|HE_J_mol|HmE (J/mol)|$H^{E}$ (J/mol)"
            "|Excess enthalpy [J/mol]|ΔHmix (J/mol)|H_E (J/mol)|hE, J/mol": ("HE", 1, 0),
            "HE (cal/mol)|HE/cal mol-1": ("HE", 4.184, 0),
        }
    ),
)
def test_quantities(text, meaning):
    heading = parse_heading(text)
    factor, offset = conversion(DIMENSIONS[heading.role], heading.unit)
    assert (heading.role, factor * heading.scale, offset) == meaning


@pytest.mark.parametrize(
    ("text", "meaning"),
    cases(
        {
            "x1|X1|x_1|x₁|x(1)|x[1]|x1 (mol/mol)|x1 [-]|x1,exp|x1 (liquid)|x_alcohol"
            "|Liquid mole fraction 1|x1 (mole fraction)": ("x", 0, "", False, 1),
            "x|x (-)|mole fraction": ("x", None, "", False, 1),
            "vapor y2|y2|yB|x2 (vapor)|y2exp": ("y", 1, "", False, 1),
            "x_ethanol|x(ethanol)|X Ethanol|xEthanol|Mole fraction of ethanol in liquid"
            "|x_ethanol (-)": ("x", None, "ethanol", False, 1),
            "x_1-propanol|x(1-propanol)": ("x", None, "1-propanol", False, 1),
            "x(1,4-dioxane)": ("x", None, "1,4-dioxane", False, 1),
            "x2 (1-propanol)": ("x", 1, "1-propanol", False, 1),
            "x1 (mol %)|x1/%|100 x1|10²x₁|x1 mol%|x1·100": ("x", 0, "", False, 0.01),
            "w1|x1 (mass fraction)|W_1": ("x", 0, "", True, 1),
            "w1 (%)|x1 (wt %)|100w1|w1 (wt.%)|x1 (% w/w)": ("x", 0, "", True, 0.01),
            "wt% water|Water (mass %)": ("x", None, "water", True, 0.01),
            "gamma_inf|γ∞|γ^∞|IDAC|Gamma infinity|ginf|activity coefficient at infinite dilution"
            "|Infinite dilution activity coefficient": ("gamma_inf", None, "", False, 1),
            "γ₂∞|gamma2_inf|gamma_inf_2|ln γ2∞": ("gamma_inf", 1, "", False, 1),
            "XA|X^A|X_free|Xᴬ|X_A (-)": ("XA", 0, "", False, 1),
        }
    ),
)
def test_fractions_and_values(text, meaning):
    h = parse_heading(text)
    assert (h.role, h.place, h.name, h.by_mass, h.scale) == meaning


OTHERS = (
    "u(x1)|Δy|dP|σ(T)|x1_err|T_unc|y1 calc|P_calc (kPa)|y1,cal|gamma1|γ2|ln γ1|time|Tc|P1sat|No."
    "|year|water|point|pH|GE (J/mol)|Molar mass (g/mol)|mass (g)|z1|phase"
)


@pytest.mark.parametrize("text", OTHERS.split("|"))
def test_other_columns(text):
    assert parse_heading(text).role == ""
