import shutil
import warnings

import pytest
from run.dynare_results import FOLDER

import dsgelib

AR = """var y; varexo e; parameters rho;
rho = 0.8;
model(linear); y = rho*y(-1) + e; end;
shocks; var e; stderr 0.02; end;
"""


@pytest.fixture
def write(tmp_path):
    """Write `model.mod`, with data beside it: an AR(1) and then the text, from line 5."""

    def write(text, head=AR):
        for name in ("obs.m", "nk.inc", "nk_data.m"):
            shutil.copy(FOLDER / name, tmp_path)
        (tmp_path / "model.mod").write_text(head + text, "utf-8")
        return tmp_path / "model.mod"

    return write


@pytest.fixture
def run(write):
    def run(text, head=AR, **keywords):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", dsgelib.DsgeWarning)
            return dsgelib.run_mod(write(text, head), progress=False, **keywords)

    return run
