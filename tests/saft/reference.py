"""The paper's association term sum by sum, in 40 digits and without the product's closed form."""

import itertools

import mpmath as mp

PATCHES, GROUPS = "ABCD", ("AB", "CD")


def partitions(sites):
    """Every way to split these patches into single ones and whole OH groups."""
    if not sites:
        yield ()
        return
    for part in (sites[0], *(group for group in GROUPS if sites.startswith(group))):
        for rest in partitions(sites[len(part) :]):
            yield part, *rest


def subsets(sites):
    return ("".join(s) for k in range(len(sites) + 1) for s in itertools.combinations(sites, k))


def graph_sum(sigma, record, T, rho):
    """Δc/V (Eq. 5). ``sigma[x]`` is the density of molecules that are free at x."""
    patches = record["patches"]
    d = record["sigma_angstrom"] * (1 - mp.mpf("0.12") * mp.exp(-3 * record["epsilon_K"] / T))
    eta = mp.pi / 6 * rho * d**3
    g, p = (1 - eta / 2) / (1 - eta) ** 3, mp.mpf("17.87") * eta**2 + mp.mpf("2.47") * eta
    xi = 4 * mp.pi * d**3 * g * (mp.mpf("1.1") ** (3 - p) - 1) / (3 - p)
    kappa, F = (1 - mp.cos(mp.radians(27))) ** 2 / 4, mp.expm1(record["bond_energy_K"] / T)
    case1 = patches["case"] == 1
    f = {
        S + P: F * (S != P if case1 else (ord(S) - ord(P)) % 2)
        for S, P in itertools.product(PATCHES, repeat=2)
    }

    def ends(*pairs):  # the F of Eq. 17, 22, 27, 31 and so on
        return sum(
            sigma[S] * sigma[P] * f[S + one] * f[other + P]
            for S, P in itertools.product(PATCHES, repeat=2)
            for one, other in pairs
        )

    chains = sum(sigma[S] * sigma[P] * f[S + P] for S in PATCHES for P in PATCHES) / 2  # Eq. 9
    s = {x: (1 / (1 + (1 - patches["Psi"]) * xi * kappa * F * sigma[x]) - 1) / F for x in GROUPS}
    chains += ends("AB") * s["AB"] + ends("CD") * s["CD"]  # Eq. 17 and 19
    if case1:  # Eq. 25 to 29
        mixed = (
            ends("AD", "AC", "BD", "BC"),
            ends("AA", "AB", "BA", "BB"),
            ends("CC", "CD", "DC", "DD"),
        )
    else:  # Eq. 30 to 35
        mixed = ends("AD", "BC"), ends("AB"), ends("CD")
    both = s["AB"] * s["CD"]
    repeats = F * both / (1 - (4 if case1 else 1) * F**2 * both)
    chains += repeats * (mixed[0] + F * (mixed[1] * s["AB"] + mixed[2] * s["CD"]))

    doubles = sum((F * sigma[x]) ** 2 / 2 for x in GROUPS)  # Eq. 44 to 46
    doubles += (f["AC"] * f["BD"] + f["AD"] * f["BC"]) * sigma["AB"] * sigma["CD"]
    GK = g * (2 / mp.mpf("2.1")) ** p * 4 * mp.pi * d**3 / 10 * kappa
    rings = sum(  # Eq. 36 and 38
        (F * sigma[x] * GK) ** n / (n * d**3) * Theta
        for x in GROUPS
        for n, Theta in enumerate(patches["Theta"], 3)
    )
    return xi * (kappa * chains + doubles * (patches["Phi_sr"] / (4 * mp.pi)) ** 2) + rings


@mp.workdps(40)
def solve(record, T, rho, start):
    """A/NkT and X_0 to X_4, at ρ in Å⁻³. ``start`` guesses c_A and c_AB."""
    T, rho = mp.mpf(T), mp.mpf(rho)

    def densities(c_A, c_AB):
        c = dict.fromkeys(PATCHES, c_A) | dict.fromkeys(GROUPS, c_AB)
        ratios = {  # Eq. 51
            sites: sum(mp.fprod(c[part] for part in split) for split in partitions(sites))
            for sites in subsets(PATCHES)
        }
        bonded = {sites: rho * ratio / sum(ratios.values()) for sites, ratio in ratios.items()}
        sigma = {x: sum(v for sites, v in bonded.items() if not set(x) & set(sites)) for x in c}
        return c, bonded, sigma

    def mass_action(*unknowns):  # Eq. 3
        c, _, sigma = densities(*unknowns)
        return [
            mp.diff(lambda v, x=x: graph_sum(sigma | {x: v}, record, T, rho), sigma[x]) - c[x]
            for x in ("A", "AB")
        ]

    c, bonded, sigma = densities(*mp.findroot(mass_action, start, tol=1e-30))
    A = rho * mp.log(bonded[""] / rho) + sum(sigma[x] * c[x] for x in c)  # Eq. 1 and 2
    A -= graph_sum(sigma, record, T, rho)
    Xs = [sum(v for sites, v in bonded.items() if len(sites) == k) / rho for k in range(5)]
    return float(A / rho), [float(X) for X in Xs]
