import os
import subprocess
import sys
from pathlib import Path

import sections

CALLEE = "from sections.compiled import kernel\n@kernel(inline=True)\ndef inner(x):\n    return x + {}\n"
CALLER = """
import sys
import numpy as np
from sections.compiled import kernel, on_compilation
assert "numba" not in sys.modules
from callee import inner

@kernel
def outer(x):
    return np.array([inner(x) * 2, x / 0.0])  # A new array needs the runtime, also in stored code.

with on_compilation(lambda: print("compiling")):
    print(*outer(1.0))
"""


def test_code_is_reused_until_a_kernel_in_another_file_changes(tmp_path):
    # A file in the place of __pycache__ stands for a read-only installation, even where the tests run as root.
    (tmp_path / "__pycache__").touch()
    (tmp_path / "caller.py").write_text(CALLER, encoding="utf-8")
    environment = os.environ | {
        "PYTHONPATH": str(Path(sections.__file__).parents[1]),
        "XDG_CACHE_HOME": str(tmp_path / "user"),
    }

    def run(addend):
        (tmp_path / "callee.py").write_text(CALLEE.format(addend), encoding="utf-8")
        command = [sys.executable, "caller.py"]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    assert run(1) == ["compiling", "4.0", "inf"]
    assert run(1) == ["4.0", "inf"]
    assert run(2) == ["compiling", "6.0", "inf"]
    for index in (tmp_path / "user").rglob("*.nbi"):
        index.write_bytes(b"damaged")
    assert run(2)[-2:] == ["6.0", "inf"]
