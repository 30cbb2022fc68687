"""Every option that Dynare 6's manual gives the blocks and commands that we follow, and its fate.

A few options of older releases, which files still carry, are listed too. `docs/run.md` shows the
same table, and a test compares the two.
"""

from __future__ import annotations

import difflib
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from dsgelib.dynare.source import Span
from dsgelib.dynare.words import words

HONOURED = "honoured"
NO_EFFECT = "no effect on results"
LEFT_OUT = "not supported: named, and the run goes on"
REFUSED = "not supported: stops the run"
FATES = (HONOURED, NO_EFFECT, LEFT_OUT, REFUSED)


def _fates(
    honoured: str = "", no_effect: str = "", left_out: str = "", refused: str = ""
) -> dict[str, str]:
    lists = zip(FATES, (honoured, no_effect, left_out, refused), strict=True)
    return {name: fate for fate, names in lists for name in sorted(words(names))}


_GRAPHS = " nograph nodisplay graph_format "
_SEARCH = " solve_algo maxit tolf tolx markowitz fsolve_options "
_DATA = " datafile first_obs nobs prefilter loglinear xls_sheet xls_range "
_FILTERED = " filtered_vars filter_step_ahead filter_decomposition filter_covariance "
_STEADY = _fates(
    "nocheck", _SEARCH + "homotopy_mode homotopy_steps homotopy_force_continue noprint"
)
_SIMULATION = _fates(
    """ar drop hp_filter one_sided_hp_filter bandpass_filter filtered_theoretical_moments_grid
    hp_ngrid irf irf_shocks relative_irf nocorr nodecomposition nofunctions nomoments order periods
    pruning qz_criterium conditional_variance_decomposition loglinear""",
    _GRAPHS
    + """graph noprint print nomodelsummary irf_plot_threshold k_order_solver qz_zero_threshold
    replic solve_algo aim_solver dr dr_cycle_reduction_tol dr_logarithmic_reduction_tol
    dr_logarithmic_reduction_maxiter tex dr_display_tol contemporaneous_correlation linear""",
    "simul_replic spectral_density",
    "partial_information",
)
_PLANNER = _fates("planner_discount instruments", "planner_discount_latex_name")
_SETUP = _fates("periods endval_steady", refused="datafile")
_FORESIGHT = _fates(
    "no_homotopy lmmcp",
    """maxit tolf tolx noprint print stack_solve_algo robust_lin_solve solve_algo markowitz
    homotopy_initial_step_size homotopy_min_step_size homotopy_step_size_increase_success_count
    homotopy_exclude_varexo minimal_solving_periods endogenous_terminal_period steady_solve_algo
    steady_tolf steady_tolx steady_maxit steady_markowitz""",
    "homotopy_linearization_fallback homotopy_marginal_linearization_fallback",
    "linear_approximation homotopy_max_completion_share",
)
_OCCBIN = _fates(
    "simul_periods simul_maxit simul_check_ahead_periods",
    "simul_reset_check_ahead_periods simul_max_check_ahead_periods simul_debug",
    "simul_curb_retrench simul_periodic_solution",
)
_OCCBIN_FILTERS = """smoother_periods smoother_maxit smoother_check_ahead_periods
    smoother_max_check_ahead_periods smoother_curb_retrench smoother_periodic_solution
    smoother_inversion_filter smoother_piecewise_kalman_filter smoother_debug likelihood_periods
    likelihood_maxit likelihood_check_ahead_periods likelihood_max_check_ahead_periods
    likelihood_curb_retrench likelihood_periodic_solution likelihood_inversion_filter
    likelihood_piecewise_kalman_filter likelihood_max_kalman_iterations filter_use_relaxation"""
_MODEL = _fates(
    "linear",
    """use_dll block bytecode cutoff mfs static_mfs no_static parallel_local_files
    balanced_growth_test_tol""",
    "differentiate_forward_vars",
)
_PRIORS = _fates("overwrite use_calibration")
_PLAIN = """varexo varexo_det parameters steady_state_model observation_trends optim_weights
    osr_params_bounds occbin_constraints"""
# Blocks and declarations, which are read and are no step of a run.
BLOCK_OPTIONS: Mapping[str, Mapping[str, str]] = {
    "var": _fates("log deflator log_deflator"),
    "trend_var": _fates("growth_factor"),
    "log_trend_var": _fates("log_growth_factor"),
    "model": _MODEL,
    "model_options": _MODEL,
    "initval": _fates(left_out="all_values_required"),
    "histval": _fates(left_out="all_values_required"),
    "endval": _fates(left_out="all_values_required learnt_in"),
    "shocks": _fates("overwrite surprise", left_out="learnt_in"),
    "estimated_params": _PRIORS,
    "estimated_params_init": _PRIORS,
    "estimated_params_bounds": _PRIORS,
    "shock_groups": _fates("name"),
    **{name: _fates() for name in sorted(words(_PLAIN))},
}
OPTIONS: Mapping[str, Mapping[str, str]] = {
    **BLOCK_OPTIONS,
    "resid": _fates("non_zero"),
    "steady": _STEADY,
    "check": _STEADY | _fates(no_effect="qz_zero_threshold"),
    "stoch_simul": _SIMULATION,
    "ramsey_model": _PLANNER,
    "ramsey_policy": _SIMULATION | _PLANNER,
    "discretionary_policy": _SIMULATION | _PLANNER | _fates("", "discretionary_tol maxit"),
    "osr": _SIMULATION
    | _fates(
        no_effect="""opt_algo optim maxit tolf analytic_derivation analytic_derivation_mode
        silent_optimizer huge_number"""
    ),
    "estimation": _fates(
        _DATA
        + """presample logdata lik_init kalman_algo order mode_file mode_compute cova_compute
        prior_trunc mh_replic mh_nblocks mh_drop mh_conf_sig load_mh_file sub_draws
        posterior_max_subsample_draws bayesian_irf irf irf_shocks relative_irf moments_varendo
        conditional_variance_decomposition smoother forecast conf_sig consider_only_observed""",
        _GRAPHS
        + """dirname plot_priors posterior_nograph posterior_graph tex noprint print
        no_init_estimation_check_first_obs mh_jscale mh_init_scale mh_init_scale_factor
        mh_tune_jscale mh_tune_guess mh_recover mcmc_jumping_covariance load_results_after_load_mh
        posterior_sampling_method posterior_sampler_options additional_optimizer_steps
        silent_optimizer optim huge_number nodiagnostic no_posterior_kernel_density smoother_redux
        fast_kalman_filter kalman_tol diffuse_kalman_tol selected_variables_only solve_algo
        irf_plot_threshold aim_solver lyapunov lyapunov_fixed_point_tol lyapunov_doubling_tol
        use_penalized_objective_for_hessian analytic_derivation qz_zero_threshold
        use_univariate_filters_if_singularity_is_detected
        keep_kalman_algo_if_singularity_is_detected rescale_prediction_error_covariance
        brooks_gelman_plotrows consider_all_endogenous consider_all_endogenous_and_auxiliary
        mode_check_neighbourhood_size mode_check_symmetric_plots mode_check_number_of_points
        number_of_particles resampling resampling_threshold resampling_method filter_algorithm
        proposal_approximation distribution_approximation cpf_weights
        nonlinear_filter_initialization particle_filter_options""",
        _FILTERED
        + """mode_check smoothed_state_uncertainty ar contemporaneous_correlation taper_steps
        geweke_interval raftery_lewis_diagnostics raftery_lewis_qrs diffuse_filter
        mh_posterior_mode_estimation mh_initialize_from_previous_mcmc
        mh_initialize_from_previous_mcmc_directory mh_initialize_from_previous_mcmc_record
        mh_initialize_from_previous_mcmc_prior""",
        "conditional_likelihood dsge_var dsge_varlag heteroskedastic_filter endogenous_prior",
    ),
    "calib_smoother": _fates(
        _DATA + "parameter_set kalman_algo",
        "smoother_redux diffuse_kalman_tol",
        _FILTERED + "diffuse_filter",
        "heteroskedastic_filter",
    ),
    "shock_decomposition": _fates(
        _DATA + "parameter_set use_shock_groups init_state",
        _GRAPHS + "colormap diffuse_kalman_tol",
        "diffuse_filter with_epilogue",
    ),
    "identification": _fates(
        "order parameter_set periods",
        _GRAPHS
        + """tex analytic_derivation_mode no_identification_strength no_identification_moments
        no_identification_minimal no_identification_reducedform load_ident_files""",
        """prior_mc prior_range advanced max_dim_cova_group gsa_sample_file diffuse_filter
        normalize_jacobians tol_rank tol_deriv tol_sv schur_vec_tol replic ar useautocorr
        no_identification_spectrum grid_nbr lik_init kalman_algo checks_via_subsets
        max_dim_subsets_groups""",
    ),
    "forecast": _fates("periods conf_sig", _GRAPHS),
    "perfect_foresight_setup": _SETUP,
    "perfect_foresight_solver": _FORESIGHT,
    "simul": _SETUP | _FORESIGHT,
    "occbin_setup": _OCCBIN | _fates(left_out=_OCCBIN_FILTERS),
    "occbin_solver": _OCCBIN,
    "occbin_graph": _fates("noconstant"),
}
# Options that are honoured with these values only, and their fate with any other.
ONLY = {
    "order": (("1",), LEFT_OUT),
    "lik_init": (("1", "2"), REFUSED),
    "kalman_algo": (("0", "1", "2"), REFUSED),
}
_INSTEAD = {
    "order": "stoch_simul goes up to order=2, and other commands are of first order",
    "diffuse_filter": "it changes nothing unless the model has a unit root, and then use "
    "lik_init=2",
    "lik_init": "use 1, or 2 for a model with a unit root",
    "kalman_algo": "there is no diffuse filter; for a model with a unit root use lik_init=2",
    "all_values_required": "a value that the block leaves out is no error here",
    "learnt_in": "it stops a command that solves for a path",
    "simul_replic": "one sample is simulated",
    "mh_posterior_mode_estimation": "the mode is found by a search",
}


class Objection(NamedTuple):
    """An option that will not be followed. `stops` if going on would give other numbers."""

    name: str
    span: Span
    reason: str
    stops: bool

    def __str__(self) -> str:
        return f"{self.span.place}: {self.reason}"


def _unlisted(command: str, name: str, span: Span) -> Objection:
    """Dynare takes some options that its manual lacks, so only a likely slip stops the run."""
    elsewhere = {table[name] for table in OPTIONS.values() if name in table}
    slips = difflib.get_close_matches(name[:100], OPTIONS[command], 1, 0.8)
    if slips and not elsewhere:
        reason = f"{command} has no option {name[:100]!r}. Did you mean {slips[0]!r}?"
        return Objection(name, span, reason, True)
    reason = f"the option {name[:100]} of {command} is unknown to dsgelib, and is not followed."
    return Objection(name, span, reason, REFUSED in elsewhere)


def objections(command: str, options: Mapping[str, Span]) -> Iterator[Objection]:
    """Each of a command's options that is not supported, or is not in the table."""
    if command not in OPTIONS:
        return
    for name, span in options.items():
        fate, shown = OPTIONS[command].get(name), name[:100]
        if fate is None:
            if not (command == "resid" and name.isdigit()):  # the old resid(1)
                yield _unlisted(command, name, span)
            continue
        if (command, name, span.text) == ("stoch_simul", "order", "2"):
            continue
        if fate == HONOURED and name in ONLY and span.text not in ONLY[name][0]:
            fate = REFUSED if command == "estimation" else ONLY[name][1]
            shown = f"{name}={span.text[:20]}"
        if fate in (LEFT_OUT, REFUSED):
            instead = f": {_INSTEAD[name]}" if name in _INSTEAD else ""
            reason = f"the option {shown} of {command} is not supported{instead}."
            yield Objection(name, span, reason, fate == REFUSED)
