from .chooser import choose as choose
from .claim_figures import plot_claims as plot_claims
from .diagrams import flow_diagram as flow_diagram
from .plots import (
    plot_determinacy as plot_determinacy,
    plot_irfs as plot_irfs,
    plot_sweep as plot_sweep,
)
from .posterior import (
    plot_bands as plot_bands,
    plot_convergence as plot_convergence,
    plot_decomposition as plot_decomposition,
    plot_posteriors as plot_posteriors,
)
from .standings import (
    claim_finder as claim_finder,
    fitted_settings as fitted_settings,
    plot_standings as plot_standings,
    reading_changes as reading_changes,
    robustness as robustness,
)
from .style import COLOURS as COLOURS, figure as figure
from .tables import (
    calibration as calibration,
    equations as equations,
    table as table,
    variables as variables,
)
from .universe import headlines as headlines, plot_multiverse as plot_multiverse
from .verdicts import (
    claims as claims,
    errata as errata,
    readings as readings,
    verdict_counts as verdict_counts,
)
