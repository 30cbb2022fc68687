import pytest

import dsgelib

TEMPLATE = """{before}
var x;
varexo e;
parameters rho;
{values}
model;
{equation}
end;
{shocks}
{command}
"""
PARTS = {
    "before": "// line 1",
    "values": "rho = 0.5;",
    "equation": "x = rho*x(-1) + e;",
    "shocks": "shocks; var e; stderr 0.1; end;",
    "command": "stoch_simul(order=1);",
}


@pytest.fixture
def write(tmp_path):
    """Write `model.mod`: the given text, or an AR(1) whose parts stand on lines 1, 5, 7, 9, 10."""

    def write(text=None, files=None, **parts):
        text = TEMPLATE.format(**PARTS | parts) if text is None else text
        for name, content in {"model.mod": text, **(files or {})}.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "model.mod"

    return write


@pytest.fixture
def read(write):
    return lambda text=None, defines=None, **parts: dsgelib.read_mod(write(text, **parts), defines)
