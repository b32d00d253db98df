"""Each method in a few words and equations, for the chapter."""

from django.utils.text import get_text_list
from django.utils.translation import gettext as _

_INDICES = (
    "SI = 0.325 + 0.0225 × sand;   TI = Q10 ^ ((min(T, 30) − 30) ÷ 10)",
    "Wmax = 9.46 × yield ^ 0.76",
)
_DAILY = (
    "W = Wmax ÷ (1 + (Wmax − W₀) ÷ W₀ × exp(−r t))",
    "P = 0.27 × F(Eh) × (TI × 0.0018 × VI × SI × W ^ 1.25 + C)",
)
_THROUGH_PLANTS = "P × 0.55 × (1 − W ÷ Wmax) ^ 0.25"


def tiers_text(year: int, summary_keys: tuple[str, str]) -> str:
    """The keys of the summary table, in words."""
    names = {
        "T1": _("Tier 1"),
        "T2": _("Tier 2"),
        "T3": _("Tier 3"),
        "D": _("IPCC default factors"),
        "CS": _("country-specific factors"),
        "M": _("a model"),
    }
    tiers, factors = (
        get_text_list([names[key] for key in keys.split(",") if key != "NA"], _("and"))
        for keys in summary_keys
    )
    if not tiers:
        return _("No method was applied for %d.") % year
    words = {"year": year, "tiers": tiers, "factors": factors}
    if not factors:
        return _("The estimate for %(year)d follows %(tiers)s.") % words
    return _("The estimate for %(year)d follows %(tiers)s, and uses %(factors)s.") % words


def method_text(route: str) -> tuple[str, tuple[str, ...]]:
    symbols = _(
        "SI, TI and VI are the indices of soil, temperature and variety. T is the soil's "
        "temperature in °C, sand is in %, and yield and the biomass W are in g/m²."
    )
    by_day = _(
        "P is the day's production, C the decay of organic matter, and F(Eh) the effect of the "
        "redox potential."
    )
    if route == "ipcc1996":
        return _(
            "After the Revised 1996 Guidelines. A is the area in 10⁹ m², B the factor for the "
            "water regime, C that for organic amendments, and D the seasonal factor in g/m²."
        ), ("E (kt) = A × B × C × D",)
    if route in ("ipcc2006", "ipcc2019"):
        text = _(
            "After Volume 4, Equations 5.1–5.3. EFc is the daily baseline. It is scaled for the "
            "water regime (SFw), the water before the season (SFp), organic amendments (SFo), and "
            "any own factors for soil and cultivar. SFo holds on the amended share of the land."
        )
        return text, (
            "E (kt) = EFc × SFw × SFp × SFo × SFs × SFr × days × ha ÷ 10⁶",
            "SFo = (1 + Σ rate × CFOA) ^ 0.59",
        )
    if route == "huang":
        text = _(
            "The seasonal model of Huang (1997). Pr and Pom are the daily production from the "
            "plants and from the residue. R2 stands for the residue in late rice. R1 is the "
            "increase on amended land; where amounts are known, their own Pom takes its place."
        )
        return f"{text} {symbols}", (
            *_INDICES,
            "Pr = 0.27 × TI × SI × VI × 0.0018 × (0.55 × Wmax) ^ 1.25",
            "flux = 0.35 × (Pr + Pom);   late rice: 0.35 × Pr × (1 + R2)",
            "EF (g/m²) = flux × days × (1 + R1 × amended share)",
        )
    if route == "huang-daily":
        return f"{_('The daily model of Huang (1997).')} {symbols} {by_day}", (
            *_INDICES,
            *_DAILY,
            f"EF (g/m²) = Σ {_THROUGH_PLANTS}",
        )
    if route == "ch4mod":
        text = _("A daily model in which the redox potential follows each flooding and drainage.")
        return f"{text} {symbols} {by_day}", (
            *_INDICES,
            *_DAILY,
            f"EF (g/m²) = Σ ({_THROUGH_PLANTS} + bubbles)",
        )
    return _("A country-specific factor for the whole season, which includes every correction."), (
        "E (kt) = EF (g/m²) × ha ÷ 10⁵",
    )
