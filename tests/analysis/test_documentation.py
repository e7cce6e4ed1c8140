import re
from pathlib import Path

import pytest

from analysis.methods.registry import METHODS

DOCS = Path(__file__).parents[2] / "docs"


def test_the_python_examples_run():
    examples = re.findall(r"```python\n(.*?)```", (DOCS / "python.md").read_text("utf-8"), re.DOTALL)
    assert examples
    exec(compile("\n".join(examples), "python.md", "exec"), {})


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_a_methods_section_names_all_its_parameters(method):
    section = (DOCS / "methods.md").read_text("utf-8").split(f"\n## {method.id}\n")[1].split("\n## ")[0]
    assert [parameter.name for parameter in method.parameters if f"`{parameter.name}`" not in section] == []
