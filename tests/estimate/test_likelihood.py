import math

import needs
import numpy as np
import oracle
import pandas as pd
import pytest
from estimate.small_models import NEW_KEYNESIAN, PRIORS, sample
from scipy import stats
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother
from statsmodels.tsa.statespace.sarimax import SARIMAX

import dsgelib
from dsgelib import DsgeError, Model, Posterior, Prior
from dsgelib.errors import DsgeWarning
from dsgelib.estimate import block_kalman, kalman

FIVE = ["y", "pi", "mu", "g", "oil"]


@pytest.fixture(scope="module")
def paper():
    model = dsgelib.papers.load("fiscal_oil")
    return model, sample(60, 3, model, FIVE)


def with_gaps(data):
    return data.mask(np.random.default_rng(0).random(data.shape) < 0.05)


def test_an_arma_likelihood_equals_statsmodels():
    model = Model(["x - 3 = a*(x(-1) - 3) + e + b*e(-1)"], {"a": 0.8, "b": -0.3}, {"e": 0.5})
    data = with_gaps(sample(100, 0, model, ["x"]))
    expected = SARIMAX(data["x"].to_numpy() - 3, order=(1, 0, 1)).loglike([0.6, 0.4, 0.49])
    found = Posterior(model, data).log_likelihood(a=0.6, b=0.4, e=0.7)
    assert found == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("gaps", [False, True])
def test_the_papers_likelihood_and_smoother_equal_statsmodels(paper, gaps):
    model, data = paper
    data = with_gaps(data) if gaps else data
    solution, names = model.solve(), list(model.variables)
    rules = solution.decision_rules()
    other = KalmanSmoother(len(FIVE), len(names), len(model.shocks), tolerance=0)
    other.bind(np.ascontiguousarray(data))
    other["transition"] = rules.reindex(columns=[f"{x}(-1)" for x in names], fill_value=0).values
    other["selection"] = rules[list(model.shocks)].to_numpy()
    other["state_cov"] = np.diag(solution.linear.shock_sd**2)
    other["design"] = np.eye(len(names))[[names.index(name) for name in FIVE]]
    other["obs_cov"] = np.diag([0.01**2, 0, 0, 0, 0])
    other.initialize_stationary()
    posterior = Posterior(model, data, observables=FIVE, measurement_errors={"y": 0.01})
    assert posterior.log_likelihood() == pytest.approx(other.loglike(), rel=1e-8)
    np.testing.assert_allclose(
        posterior.smooth()[names], other.smooth().smoothed_state.T, atol=1e-7
    )


def in_dynare(text, data, options):
    needs.octave()
    series = [f"{name} = [{'; '.join(map(repr, data[name].tolist()))}];" for name in data]
    text += f"""
    estimation(datafile=observed_series, mode_compute=0, mh_replic=0, plot_priors=0, nograph,
               smoother, consider_all_endogenous, prior_trunc=0 {options});"""
    report = """
    global dataset_ dataset_info
    options_.qz_criterium = 1 - 1e-6;
    x = get_all_parameters(estim_params_, M_); b = bayestopt_;
    out.prior = priordens(x, b.pshape, b.p6, b.p7, b.p3, b.p4, 1);
    out.density = -dsge_likelihood(x, dataset_, dataset_info, options_, M_, estim_params_, b, ...
                                   prior_bounds(b, 0), oo_);
    out.shocks = cell2mat(struct2cell(oo_.SmoothedShocks)');
    """
    return oracle.run(text, report, files={"observed_series.m": "\n".join(series)})


def prior_lines(priors, values, stderr):
    lines = []
    for name, prior in priors.items():
        given = [prior.mean, prior.sd, prior.lower, prior.upper]
        numbers = ", ".join("" if x is None else repr(x) for x in given).rstrip(", ")
        start = f"{'stderr ' * (name in stderr)}{name}, {values[name]!r}, , ,"
        lines.append(f"{start} {prior.shape}_pdf, {numbers};")
    return "estimated_params;\n" + "\n".join(lines) + "\nend;\n"


def bare_mod(model):
    arguments = model.statement.arguments() | {"priors": {}, "observables": ()}
    return Model(**arguments).to_mod().split("stoch_simul")[0]


def test_the_papers_posterior_equals_dynares(paper):
    model, data = paper
    posterior = Posterior(model, data, observables=FIVE)
    text = bare_mod(model) + prior_lines(posterior.priors, posterior._values, model.shocks)
    found = in_dynare(text + f"varobs {' '.join(FIVE)};", data, "")
    assert posterior.log_prior() == pytest.approx(float(found["prior"]), rel=1e-9)
    assert posterior.log_density() == pytest.approx(float(found["density"]), rel=1e-6)
    np.testing.assert_allclose(posterior.smooth()[list(model.shocks)], found["shocks"], atol=1e-6)


@pytest.mark.parametrize("demean", [False, True])
def test_gaps_measurement_error_and_every_prior_equal_dynares(demean):
    model = NEW_KEYNESIAN.extend(correlations={("e_v", "e_d"): 0.4})
    if demean:  # which Dynare allows only with a steady state of zero
        model = model.extend({k: text.replace("2", "0") for k, text in model.equations.items()})
    data = with_gaps(sample(120))
    priors = PRIORS | {
        "x": Prior("inv_gamma", 0.2, 0.1),
        "e_d": Prior("inv_gamma2", 0.3, 0.2),
        "beta": Prior("beta", 0.97, 0.01, lower=0.9, upper=1),
        "kappa": Prior("gamma", 0.3, 0.15, lower=0.05),
    }
    posterior = Posterior(model, data, priors, demean=demean, presample=4)
    text = bare_mod(model) + prior_lines(priors, posterior._values, [*model.shocks, "x"])
    found = in_dynare(text + "varobs x pi i;", data, f", presample=4, prefilter={int(demean)}")
    assert posterior.log_prior() == pytest.approx(float(found["prior"]), rel=1e-9)
    assert posterior.log_density() == pytest.approx(float(found["density"]), rel=1e-6)


def test_the_fast_likelihood_is_the_plain_one_on_every_paper():
    for model in [NEW_KEYNESIAN, *map(dsgelib.papers.load, dsgelib.papers.NAMES)]:
        std = model.solve().std()
        names = list(std.index[std > 1e-6][:3])
        data = sample(40, 0, model, names)
        errors = {} if model is NEW_KEYNESIAN else dict(0.1 * std[names])
        likelihood = Posterior(model, data, {}, names, errors)._likelihood
        _, mean, system = likelihood.observe({})
        plain = kalman.log_likelihood(system, likelihood.data - mean)
        assert likelihood({}) == pytest.approx(plain, rel=1e-9)
        without_numba = block_kalman.log_likelihood(system, likelihood.data - mean)
        assert without_numba == pytest.approx(plain, rel=1e-9)


def test_a_paper_and_a_mod_file_bring_their_priors_and_observables(paper, tmp_path):
    model, path = paper[0], tmp_path / "data.csv"
    sample(40, 0, model, model.variables).to_csv(path, index=False)
    ours = Posterior(model, dsgelib.read_data(path, start="1369Q1"))
    assert (len(ours.priors), len(ours.observables)) == (41, 9)
    parts = ours.log_likelihood(theta_p=0.4) + ours.log_prior(theta_p=0.4)
    assert ours.log_density(theta_p=0.4) == parts != ours.log_density()

    (mod := tmp_path / "model.mod").write_text("""
        var x z; varexo e; parameters rho; rho = 0.6;
        model(linear); x = rho*x(-1) + e; z = 2*x; end;
        shocks; var e; stderr 0.5; end;
        estimated_params; rho, normal_pdf, 0.5, 0.2; end;
        varobs x; estimation(datafile=data);""")
    path.write_text("year,x,other\n1369,1,7\n1370,0.2,8")
    theirs = Posterior(dsgelib.read_mod(mod), dsgelib.read_data(path))
    expected = stats.norm.logpdf([1, 0.2], [0, 0.8], [0.5 / 0.6, 0.5]).sum()
    assert theirs.log_likelihood(rho=0.8) == pytest.approx(expected)
    expected += stats.norm.logpdf(0.8, 0.5, 0.2)
    assert theirs.log_density(rho=0.8) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("change", "message"),
    [(lambda x: 100 * x, "'x' has s.d."), (lambda x: x + 50, "'x' has mean"), (np.sign, None)],
)
def test_data_in_other_units_get_a_warning(change, message, recwarn):
    posterior(sample().assign(x=change(sample()["x"])), priors={"e_v": PRIORS["e_v"]}).mode(1)
    warned = [str(w.message) for w in recwarn if "far from the model" in str(w.message)]
    assert [message in text for text in warned] == ([True] if message else [])


def test_a_calibration_outside_its_prior_is_named():
    with pytest.warns(DsgeWarning, match=r"rho = 0\.5"):
        narrow = posterior(priors={"rho": Prior("uniform", lower=0.6, upper=0.9)})
        assert narrow.log_density(kappa=0.2) == -math.inf


def test_an_unobserved_unit_root_changes_nothing():
    with_level = NEW_KEYNESIAN.extend({"level": "p = p(-1) + pi"})
    data = sample()
    expected = Posterior(NEW_KEYNESIAN, data).log_likelihood()
    assert Posterior(with_level, data).log_likelihood() == pytest.approx(expected, rel=1e-9)
    smoothed = Posterior(with_level, data).smooth()
    np.testing.assert_allclose(smoothed["p"].diff()[1:], data["pi"][1:], atol=1e-9)
    with pytest.raises(DsgeError, match=r"'p' has a unit root.*growth rate"):
        Posterior(with_level, data.rename(columns={"pi": "p"})).log_likelihood()


def test_a_variable_in_logs_is_observed_in_logs():
    levels = Model(["log(y) = 1 + 0.5*log(y(-1)) + e"], shocks={"e": 1}, guess={"y": 7}, logs=True)
    logs = Model(["y = 1 + 0.5*y(-1) + e"], shocks={"e": 1})
    data = sample(20, 0, logs, ["y"])
    expected = Posterior(logs, data).log_likelihood()
    assert Posterior(levels, data).log_likelihood() == pytest.approx(expected)


def test_units_only_add_a_constant():
    model = NEW_KEYNESIAN.extend({"rials": "big = 1e12*x"})
    data = sample()
    scaled = data.assign(x=1e12 * data["x"]).rename(columns={"x": "big"})
    expected = Posterior(model, data).log_likelihood() - len(data) * math.log(1e12)
    assert Posterior(model, scaled).log_likelihood() == pytest.approx(expected, rel=1e-8)


def test_the_decomposition_adds_up_and_finds_the_true_shocks():
    full = sample(names=NEW_KEYNESIAN.variables)
    posterior = Posterior(NEW_KEYNESIAN, full[["x", "pi", "i"]])
    np.testing.assert_allclose(posterior.decomposition("i").sum(axis=1), full["i"] - 2, atol=1e-9)
    innovations = (full["v"] - 0.5 * full["v"].shift())[1:]
    np.testing.assert_allclose(posterior.smooth()["e_v"][1:], innovations, atol=1e-9)
    parts = posterior.decomposition("v")
    assert parts[["e_d", "e_u"]].abs().max().max() < 1e-9 < parts["e_v"].std()


def test_identification_names_what_the_data_cannot_move():
    model = Model(
        ["x = a*b*x(-1) + c + e", "z = d*z(-1) + u"],
        {"a": 0.9, "b": 0.5, "c": 1, "d": 0.5},
        {"e": 1, "u": 1},
    )
    priors = {name: Prior("normal", 0.5, 0.2) for name in ["a", "b", "c", "d", "e"]}
    table = Posterior(model, sample(50, 0, model, ["x"]), priors).identification()
    assert table["status"].tolist() == [
        *["only jointly"] * 2,
        "identified",
        "no effect",
        "identified",
    ]
    assert table["with"].tolist() == ["b", "a", "", "", ""]
    demeaned = Posterior(model, sample(50, 0, model, ["x"]), priors, demean=True)
    assert demeaned.identification().loc["c", "status"] == "no effect"


def test_expected_precision_is_that_of_the_textbook_autoregression():
    model = Model(["x = rho*x(-1) + e"], {"rho": 0.6}, {"e": 1})
    posterior = Posterior(model, sample(200, 0, model, ["x"]), {"rho": Prior("normal", 0.5, 0.1)})
    expected = (1 + 0.1**2 * 200 / (1 - 0.6**2)) ** -0.5
    assert posterior.identification().loc["rho", "width ratio"] == pytest.approx(expected, 1e-3)


def test_no_unique_solution_has_no_density_and_no_likelihood():
    posterior = Posterior(NEW_KEYNESIAN, sample(), PRIORS)
    assert posterior.log_density(phi_pi=0.5) == posterior.log_density(rho=1.2) == -math.inf
    with pytest.raises(dsgelib.SolutionError) as caught:
        posterior.log_likelihood(phi_pi=0.5)
    assert caught.value.kind == "indeterminate"


def test_stochastic_singularity_explains_its_remedy(paper):
    data = sample(names=["x", "pi", "i", "v"])
    with pytest.raises(DsgeError, match=r"4 series.*shocks is 3.*measurement_errors=\{'v'"):
        Posterior(NEW_KEYNESIAN, data)
    assert Posterior(NEW_KEYNESIAN, data, measurement_errors={"v": 0.01}).log_likelihood() > -1e3
    hidden = Posterior(NEW_KEYNESIAN, data[["pi", "i", "v"]], PRIORS)  # the rule ties these three
    for call in (hidden.log_likelihood, hidden.log_density, hidden.mode, hidden.smooth):
        with pytest.raises(DsgeError, match=r"predicts 'v' without error.*measurement error"):
            call()


def test_the_fingerprint_follows_the_posterior_and_not_the_labels():
    def fingerprint(model=NEW_KEYNESIAN, priors=PRIORS, **options):
        return Posterior(model, sample(), priors, **options).fingerprint

    same = [
        fingerprint(),
        fingerprint(NEW_KEYNESIAN.extend(labels={"x": "gap"}, name="New")),
        fingerprint(NEW_KEYNESIAN.replace(policy="v=rho * v(-1)+e_v")),
        fingerprint(NEW_KEYNESIAN.calibrate(kappa=0.2)),  # only a starting value
    ]
    other = [
        fingerprint(NEW_KEYNESIAN.replace(policy="v = rho*v(-1) - e_v")),
        fingerprint(NEW_KEYNESIAN.calibrate(beta=0.98)),
        fingerprint(NEW_KEYNESIAN.calibrate(e_u=0.2)),
        fingerprint(priors=PRIORS | {"rho": Prior("beta", 0.7, 0.1)}),
        fingerprint(observables=["x", "pi"]),
        fingerprint(measurement_errors={"x": 0.1}),
        fingerprint(demean=True),
    ]
    assert len(set(same)) == 1 and len({*same, *other}) == 1 + len(other)


def posterior(data=None, model=NEW_KEYNESIAN, **options):
    return Posterior(model, sample() if data is None else data, **{"priors": PRIORS} | options)


def dated():
    return sample().set_axis(pd.period_range("1990Q1", periods=80, freq="Q"))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: posterior(prior=PRIORS), "Did you mean 'priors'"),
        (lambda: posterior(priors={"kapa": PRIORS["kappa"]}), "Did you mean 'kappa'"),
        (lambda: posterior(priors=[1]), "must be a dict"),
        (lambda: posterior(priors={}).mode(), "Nothing is estimated"),
        (lambda: posterior().log_density(kapa=0.1), "Did you mean 'kappa'"),
        (lambda: posterior().log_density(kappa=math.nan), "'kappa' must be a finite number"),
        (lambda: posterior().log_likelihood(e_u=-1), "'e_u' is negative"),
        (lambda: posterior().log_likelihood(sigma=0), "division by zero"),
        (lambda: posterior().sample(chain=2), "Did you mean 'chains'"),
        (lambda: posterior().sample(-5), "draws must be a whole number"),
        (lambda: posterior().sample(10**7, chains=100), "thin="),
        (lambda: posterior().decomposition("y"), "no variable 'y'"),
        (lambda: posterior(measurement_errors={"v": 0.1}), "no observable 'v'"),
        (lambda: posterior(measurement_errors={"x": -0.1}), "cannot be -0.1"),
        (lambda: posterior(observables=["x", "v"]), "no column of data 'v'"),
        (lambda: posterior(observables=["x", "x"]), "more than once"),
        (lambda: posterior("data.csv"), "read_data"),
        (lambda: posterior(sample().rename(columns={"x": "gdp"})), "no variable 'gdp'"),
        (lambda: posterior(sample().replace(sample().iloc[6, 0], -np.inf)), "period 7, 'x'"),
        (lambda: posterior(sample().assign(x="high")), "'high', which is not"),
        (lambda: posterior(sample().assign(x=np.nan)), "'x' has no observations"),
        (lambda: posterior(dated()[::-1]), "oldest first"),
        (lambda: posterior(dated().drop(pd.Period("1991Q1"))), "1991Q2 follows 1990Q4"),
        (lambda: posterior(dated().to_timestamp().drop("1991-01-01")), "1991-04-01.* follows"),
        (lambda: posterior(dated().rename(str)[::-1]), "2009Q3 follows 2009Q4"),
        (lambda: posterior(sample().set_axis(range(1400, 1320, -1))), "1399 follows 1400"),
        (lambda: posterior(observables={"x": "x", "pi": "x"}), "'x' to two variables"),
        (lambda: posterior(demean="no"), "True or False"),
        (lambda: posterior(priors={"rho": Prior("beta", 0.5, 0.2, start=2)}), "'rho'.*start, 2"),
        (lambda: posterior(priors={"rho": Prior("gamma", 0.5, 1e10)}), "'rho'.*one point"),
        (lambda: posterior().log_likelihood(e_v=1e200), "'e_v' is above 1e"),
        (lambda: posterior().sample(notes={"data": sample()}), "one is a DataFrame"),
        (lambda: posterior(model=NEW_KEYNESIAN.solve()), "needs a Model"),
        (lambda: posterior(model=NEW_KEYNESIAN.without("rule")).log_density(), "equation"),
        (
            lambda: posterior(model=NEW_KEYNESIAN.replace(demand="d = 1.1*d(-1) + e_d")).mode(),
            "by d",
        ),
    ],
)
def test_mistakes_are_named(call, message):
    with pytest.raises(DsgeError, match=message):
        call()
