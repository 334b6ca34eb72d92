"""What `freeze.py` recorded of each release. A record is never written again."""

import json
from pathlib import Path

from pytest import approx

_OF_0_1 = {
    "models.interaction": "michalski",
    "models.prismatic_limit": "off",
    "models.hull_limits": "false",
    "models.consumption": "load",
    "models.ventilation": "false",
    "models.shaft_drag": "false",
    "hull.tunnel_loss": "0",
    "engine.match": "voyage",
    "models.weights": "van-dorsser",
    "limits.light_draught": "off",
    "limits.propeller_span": "off",
    "costs.time_price": "100.56 EUR/h",
}
# The overrides that give each release's numbers, as docs/reference/upgrading.md lists them.
_OF_0_2 = {"engine.match.rpm_margin": "0.03", "engine.idle_rpm": "0"}
RESTORING = {"0.1.0": _OF_0_1 | {"engine.idle_rpm": "0"}, "0.2.0": _OF_0_2}
RELEASES = tuple(RESTORING)
# Words for people that a record holds, and what they are today.
_REWORDED = {
    "of the engine's power can be used": "of the engine's rated power (MCR) can be used",
    "slower than the map of its consumption reaches": "below the speed range of its fuel map",
    "held at its limit in the wave term, which lowers it": "limited in the wave term, which lowers the wave resistance",
    "our own rule, unchecked by measurement": "optiprop's own assumption, which is not checked against measurements",
    "are continued beyond": "are extrapolated beyond",
    "which may be all that holds it there": "so a better value may lie outside the range",
    "is partly free": "is not fully assessed",
    "the ship never has to sail light here, which is what limits it in practice": (
        "a large propeller may leave the water when the ship sails light, and this study does not check that"
    ),
    "Even the widest blades cavitate at full power at the best pitch, so another was taken": (
        "At the best pitch, even the widest blades cavitate at full power. Another pitch was chosen"
    ),
}


def reworded(text):
    for old, new in _REWORDED.items():
        text = text.replace(old, new)
    return text


def restoring(release, study):
    """`RESTORING`, with what only a study with a gauge takes."""
    has_gauge = "gauge" in study.get("waterway", {}) and "crossing_speed" not in study["waterway"]["gauge"]
    return RESTORING[release] | ({"waterway.gauge.crossing_speed": "auto"} if has_gauge else {})


def recorded(release, name):
    return json.loads((Path(__file__).parent / release / name).read_text())


def entries(name):
    """The release, key and value of each entry in one file of the records."""
    return [(release, *entry) for release in RELEASES for entry in recorded(release, name).items()]


def differences(old, new, path="", rel=1e-5):
    """Where `new` lacks or changes something that `old` holds. It may hold more."""
    if isinstance(old, dict):
        for key, value in old.items():
            yield from differences(value, new[key], f"{path}.{key}", rel) if key in new else [f"{path}.{key} is gone"]
    elif isinstance(old, list) and old and isinstance(old[0], dict):
        for k, (before, now) in enumerate(zip(old, new, strict=True)):
            yield from differences(before, now, f"{path}[{k}]", rel)
    elif path.endswith(".cautions"):  # what a caution finds must stay, and the advice after it may improve
        yield from (
            f"{path} lacks {item}" for item in old if not any(reworded(item).split(";")[0] in own for own in new)
        )
    elif isinstance(old, list):
        yield from (f"{path} lacks {item}" for item in old if item not in list(new))
    elif isinstance(old, str):
        yield from [f"{path} was {old}, and is {new}"] * (new != reworded(old))
    # Solvers stop near 1e-6, and the best pitch is flat.
    elif new != (approx(old, rel=rel, abs=rel / 100) if isinstance(old, float) else old):
        yield f"{path} was {old}, and is {new}"


def with_former_speed(now):
    """Today's results, with `speed_m_s` as releases 0.1 and 0.2 gave it: the speed asked for."""
    if isinstance(now, list):
        return list(map(with_former_speed, now))
    if not isinstance(now, dict):
        return now
    former = {"speed_m_s": now["operation_speed_m_s"]} if "operation_speed_m_s" in now else {}
    return {key: with_former_speed(value) for key, value in now.items()} | former
