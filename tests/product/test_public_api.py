"""What is public is typed and documented."""

import inspect
import re
from importlib import resources

import pytest

import optiprop
from optiprop import models

PUBLIC = {name: getattr(module, name) for module in (optiprop, models) for name in module.__all__}
FUNCTIONS = {name: item for name, item in PUBLIC.items() if inspect.isfunction(item)}
FUNCTIONS |= {"Hull": models.Hull, "Evaluator": optiprop.Evaluator, "Evaluator.evaluate": optiprop.Evaluator.evaluate}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_argument_is_documented_in_numpydocs_form(name):
    function = FUNCTIONS[name]
    text = inspect.getdoc(function)
    section = re.search(r"(?s)Parameters\n-+\n(.*?)(\n\n|$)", text)[1]
    documented = re.findall(r"\w+", " ".join(re.findall(r"(?m)^(\S.*?) : ", section)))
    assert set(documented) == set(inspect.signature(function).parameters) - {"self"}
    assert inspect.isclass(function) or "Returns\n-" in text
    assert name not in models.__all__ or inspect.isclass(function) or "References\n-" in text


def test_type_checkers_may_read_the_package():
    assert (resources.files("optiprop") / "py.typed").is_file()
