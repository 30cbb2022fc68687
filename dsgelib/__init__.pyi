from . import (
    course as course,
    derive as derive,
    display as display,
    estimate as estimate,
    papers as papers,
)
from .core.constraints import Constraint as Constraint, occbin as occbin
from .core.foresight import perfect_foresight as perfect_foresight
from .core.model import Model as Model, read_mod as read_mod
from .core.policy import (
    commitment as commitment,
    discretion as discretion,
    optimal_rule as optimal_rule,
)
from .core.second_order import SecondOrder as SecondOrder, second_order as second_order
from .core.solution import Solution as Solution
from .core.sweeps import determinacy_map as determinacy_map, sweep as sweep
from .data.moments import compare_moments as compare_moments
from .data.read import read_data as read_data
from .display.plots import plot_irfs as plot_irfs
from .errors import (
    DataError as DataError,
    DsgeError as DsgeError,
    DsgeWarning as DsgeWarning,
    ModelError as ModelError,
    SolutionError as SolutionError,
)
from .estimate.posterior import Posterior as Posterior
from .explorer import explore as explore
from .model.records import (
    Label as Label,
    Parameter as Parameter,
    Planner as Planner,
    Prior as Prior,
)
from .run.runner import run_mod as run_mod

__version__: str
