"""Iran's trade in the data, to set beside the paper's Table 2.

Our own summary of the World Bank's World Development Indicators (CC BY 4.0, June 2026 release), as
compiled by Roham Hosseini in Iran in Data. Each figure is a yearly share of GDP at current prices,
for goods and services.
"""

import pandas as pd

YEARS = (1988, 2020)  # the Iranian years 1367-1399 of the paper's Section 5

# Per cent of GDP: the mean, the lowest year and the highest year.
SHARES = pd.DataFrame.from_dict(
    {
        "imports": (21.0, 13.3, 30.4),
        "exports": (21.4, 7.3, 30.3),
        "trade surplus": (0.4, -16.5, 15.0),
    },
    orient="index",
    columns=["mean", "lowest year", "highest year"],
)
