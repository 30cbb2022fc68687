"""The symbol and meaning of each variable."""

from dsgelib.model.records import Label

_LEVELS = {
    "y": ("y", "output"),
    "c": ("c", "consumption"),
    "inv": (r"\mathit{inv}", "investment"),
    "g": ("g", "government spending"),
    "k": ("k", "capital"),
    "l": ("l", "hours of work"),
    "w": ("w", "real wage"),
    "lam": (r"\lambda", "marginal utility of income"),
    "q": ("q", "value of installed capital"),
    "rk": ("r^k", "rent of capital"),
    "z": ("z", "utilisation of capital"),
    "mc": (r"\mathit{mc}", "real marginal cost"),
    "p_h": ("p^H", "relative price of home goods"),
    "p_fc": ("p^{FC}", "relative price of consumer imports"),
    "p_fi": ("p^{FI}", "relative price of capital imports"),
    "p_i": ("p^I", "relative price of investment"),
    "rer": (r"\mathit{rer}", "real exchange rate"),
    "c_f": ("c^F", "consumer imports"),
    "inv_f": (r"\mathit{inv}^F", "capital imports"),
    "imp": (r"\mathit{imp}", "imports"),
    "ex": (r"\mathit{ex}", "non-oil exports"),
    "tax": (r"\mathit{tax}", "taxes"),
    "m": ("m", "real base money"),
    "dc": (r"\mathit{dc}", "central bank credit to the government"),
    "fr": (r"\mathit{fr}", "foreign reserves"),
    "oil": (r"\mathit{oil}", "oil revenue"),
    "y_star": ("y^*", "foreign output"),
    "u_taste": (r"u^\beta", "taste for consumption"),
    "u_labour": ("u^l", "dislike of work"),
    "u_money": ("u^m", "taste for money"),
    "u_inv": ("u^I", "efficiency of investment"),
    "u_a": ("u^a", "technology"),
    "u_w": ("u^w", "wage markup"),
    "u_h": ("u^H", "home price markup"),
    "u_fc": ("u^{FC}", "consumer import markup"),
    "u_fi": ("u^{FI}", "capital import markup"),
    "u_tariff": ("u^{trf}", "tariff"),
}

_RATES = {
    "emp": (r"\mathit{emp}", "exchange market pressure"),
    "de": (r"\Delta e", "nominal depreciation"),
    "mu": (r"\mu", "money growth"),
    "pi_c": (r"\pi", "CPI inflation"),
    "pi_h": (r"\pi^H", "inflation of home goods"),
    "pi_fc": (r"\pi^{FC}", "inflation of consumer imports"),
    "pi_fi": (r"\pi^{FI}", "inflation of capital imports"),
    "i": ("i", "nominal interest rate"),
    "r": ("r", "real interest rate"),
    "pi_star": (r"\pi^*", "foreign inflation"),
    "target": (r"\pi^T", "inflation target"),
    "u_de": ("u^{de}", "disturbance to depreciation"),
    "v": ("v", "disturbance to money growth"),
}

LABELS = {name: Label(*row, "per cent") for name, row in _LEVELS.items()} | {
    name: Label(*row, "percentage points a quarter") for name, row in _RATES.items()
}
