"""A program written against a release keeps working."""

import json

import pytest
from released import surface
from released.record import differences, entries, recorded
from support import cli

import optiprop

# The wake is fitted only to rpm, which release 0.1 ignored.
WIDENED_DEFAULT = ("'shallow_water', 'wake')", "'shallow_water')")


@pytest.mark.parametrize(("release", "name", "before"), entries("functions.json"))
def test_arguments_keep_their_names_order_and_defaults(release, name, before):
    now = surface.functions()[name]
    if release == "0.1.0":
        now = [argument.replace(*WIDENED_DEFAULT) for argument in now]
    positional = [argument for argument in before if not argument.startswith("*")]
    assert now[: len(positional)] == positional
    assert set(before) <= set(now)
    assert [argument for argument in now if argument not in before and "=" not in argument] == []


def test_classes_keep_their_bases_and_members(release):
    assert list(differences(recorded(release, "classes.json"), surface.classes())) == []


def test_commands_keep_their_arguments_and_flags(release):
    assert list(differences(recorded(release, "commands.json"), surface.commands())) == []


def test_studies_keep_their_keys_words_and_results(release):
    now = surface.study_keys(json.loads(cli("schema").stdout))
    assert list(differences(recorded(release, "study_keys.json"), now)) == []


EXAMPLES = ["berlin_kaliningrad", "kaub", "michalski", "open_or_ducted", "passenger", "rhine", "victory", "waal"]
EXAMPLES += ["convoy", "refit", "shuttle", "tanker"]


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_keep_their_names(name, tmp_path):
    assert optiprop.new(name, tmp_path) == tmp_path / f"{name}.yaml"


def test_the_comparison_notices_a_loss_and_a_change():
    old = {"a": 1.0, "b": ["x"], "c": [{"d": None}], "e": 1}
    assert list(differences(old, old | {"b": ["y", "x"], "f": 2})) == []
    assert len(list(differences(old, {"a": 1.0001, "b": [], "c": [{"d": 1}]}))) == 4
