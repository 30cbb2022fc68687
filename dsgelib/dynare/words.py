"""The words of Dynare's language, sorted by what they mean for a first-order solution."""

from __future__ import annotations


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


DECLARATIONS = words("var varexo varexo_det parameters trend_var log_trend_var")
# The file is read as it stands at the first of these.
SOLVING = words("stoch_simul estimation discretionary_policy ramsey_policy osr")
# These change the model or its values in ways that the reader does not follow.
UNSUPPORTED = words(
    """model_replace model_remove var_remove homotopy_setup initval_file method_of_moments
    pac_model var_model trend_component_model var_expectation_model heterogeneity_dimension
    ramsey_constraints estimated_params_remove pac_target_info"""
)
# These compute or report something else, and leave the model as it was.
REPORTING = words(
    """model_info model_diagnostics model_local_variable external_function periods dsample
    unit_root_vars set_dynare_seed set_time data rplot dynatype dynasave forecast identification
    dynare_sensitivity sensitivity write_latex_dynamic_model write_latex_static_model
    write_latex_original_model write_latex_steady_state_model write_latex_definitions
    write_latex_parameter_table write_latex_prior_table collect_latex_files compilation_setup
    save_params_and_steady_state print_bytecode_dynamic_model print_bytecode_static_model
    evaluate_planner_objective osr_params model_comparison calib_smoother smoother2histval
    histval_file shock_decomposition realtime_shock_decomposition plot_shock_decomposition
    initial_condition_decomposition squeeze_shock_decomposition conditional_forecast
    plot_conditional_forecast bvar_density bvar_forecast bvar_irf prior_function
    posterior_function generate_trace_plots markov_switching svar sbvar ms_estimation
    ms_simulation ms_compute_mdd ms_compute_probabilities ms_irf ms_forecast
    ms_variance_decomposition"""
)
FORESIGHT = words("simul perfect_foresight_setup perfect_foresight_solver")
NONLINEAR_SIMULATION = FORESIGHT | words(
    """extended_path occbin_setup occbin_solver occbin_graph occbin_write_regimes
    perfect_foresight_with_expectation_errors_setup
    perfect_foresight_with_expectation_errors_solver"""
)
# These need the model with its values.
COMPUTING = SOLVING | NONLINEAR_SIMULATION
COMPUTING |= words("steady check resid calib_smoother shock_decomposition identification forecast")
COMMANDS = (
    DECLARATIONS
    | SOLVING
    | UNSUPPORTED
    | REPORTING
    | NONLINEAR_SIMULATION
    | words(
        """predetermined_variables change_type model_options steady check resid varobs
        planner_objective ramsey_model load_params_and_steady_state"""
    )
)
BLOCKS = words(
    """model initval endval histval shocks mshocks steady_state_model estimated_params
    estimated_params_init estimated_params_bounds estimated_params_remove observation_trends
    deterministic_trends optim_weights osr_params_bounds homotopy_setup verbatim epilogue
    conditional_forecast_paths svar_identification moment_calibration irf_calibration
    ramsey_constraints shock_groups init2shocks matched_moments matched_irfs matched_irfs_weights
    occbin_constraints heteroskedastic_shocks filter_initial_state generate_irfs model_replace
    pac_target_info"""
)
# MATLAB commands that are written without brackets and change no value.
HARMLESS_MATLAB = words(
    """clc close clf clear clearvars tic toc format warning more diary echo addpath rmpath path pwd
    cd mkdir delete dir ls figure hold grid box axis legend title drawnow shg orient print save
    disp pause keyboard beep who whos skipline profile pkg rng randn rand dbstop dbclear
    dynare_version colormap colorbar subplot xlabel ylabel display home pack rehash
    send_irfs_to_workspace send_endogenous_variables_to_workspace
    send_exogenous_variables_to_workspace"""
)
