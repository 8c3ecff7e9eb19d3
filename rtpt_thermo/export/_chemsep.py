"""ChemSep's interaction parameter data: τ = A/RT in cal/mol, and a constant α."""

from scipy.constants import R, calorie

from rtpt_thermo.export._export import Refit
from rtpt_thermo.export._residual import Form
from rtpt_thermo.export._text import comments, heading, library_names

FORM = Form("b")


def to_text(fitted: Refit) -> str:
    """An ``.ipd`` file."""
    CASs = fitted.mixture.CASs
    names = [name.replace("/", "-") for name in library_names(fitted)]  # a slash parts the two
    low, high = fitted.T_range
    lines = [
        # The preamble has no comment sign, so only a bracket could start a section in it.
        *(line.replace("[", "(").replace("]", ")") for line in comments(" ", heading(fitted))),
        "",
        "[IPD]",
        f"Comment=NRTL fitted to RTPT-NRTL-PA, {low:g}-{high:g} K",
        "Units=cal/mol",
        "#",
        "# ID/CASN  ID/CASN  A12  A21  alpha12  Name/Name",
    ]
    for (i, j), residual in fitted.residuals.items():
        A12, A21 = (tau.b * R / calorie for tau in (residual.tau_ij, residual.tau_ji))
        values = f"{A12:.6f}  {A21:.6f}  {residual.c:.8f}"
        lines.append(f"{CASs[i]}  {CASs[j]}  {values}  {names[i]}/{names[j]}")
    return "\n".join(lines) + "\n"
