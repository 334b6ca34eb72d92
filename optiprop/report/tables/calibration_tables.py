"""The tables of a calibration."""

from optiprop.report.display import KMH, Table, in_words, number, percent, shown
from optiprop.tank.calibrated_study import basis_of
from optiprop.tank.fit_quality import MOST_STANDARD_ERROR, Fit, expected_error

_MOST_POINTS = 40
_CONDITIONS = ("speed_m_s", "depth_m", "draught_m")


def summary_sentence(fit: Fit) -> str:
    text = f"Fitted to {basis_of(fit)}."
    if (error := expected_error(fit)) is not None:
        left_out = "whole days" if fit["kind"] == "log" else "points"
        text += (
            f" On {left_out} that were left out of the fit, "
            f"the {in_words(fit['points'][0]['quantity'])} is off by {percent(error)} (rms)."
        )
    return (
        f"{text} Allowing also for errors that these data cannot show, nine predictions in ten should be within "
        f"{percent(fit['band'])}, for conditions like these."
    )


def _points(fit: Fit) -> Table:
    """The first of a long list. A log's runs are only drawn."""
    rows = [
        (
            *(shown(name).text(point[name]) for name in _CONDITIONS),
            shown(point["quantity"]).with_unit(point["measured"]),
            *(percent(point[f"error_{name}"], signed=True) for name in ("before", "after", "left_out")),
        )
        for point in fit["points"][: _MOST_POINTS * (fit["kind"] != "log")]
    ]
    note = f"The first {_MOST_POINTS} of {len(fit['points']):,}; --json gives them all." * (
        len(fit["points"]) > _MOST_POINTS
    )
    return Table(
        "Points",
        (*(shown(name).heading for name in _CONDITIONS), "Measured", "Before", "After", "Left out"),
        rows,
        0,
        note,
    )


def _filters(fit: Fit) -> Table:
    if (samples := fit.get("samples")) is None:
        return Table("", (), [])
    counts = {
        "In the log": samples["all"],
        **{f"Removed: {cause}": n for cause, n in samples["removed"].items()},
        "Used": samples["used"],
    }
    rows = [(name, f"{count:,}", percent(count / samples["all"])) for name, count in counts.items()]
    note = (
        f"A sample is {samples['seconds'] / 60:g} min of the log. "
        f"The samples used form {len(fit['points']):,} steady runs."
    )
    return Table("Steady running", ("", "Samples", "Share"), rows, note=note * bool(samples["seconds"]))


def _factors(fit: Fit) -> Table:
    rows: list[tuple[str, ...]] = [
        (
            name,
            number(own["start"]),
            number(own["value"]),
            number(own["standard_error"]) if own["determined"] else "not determined",
        )
        for name, own in fit["factors"].items()
    ]
    if wake := fit.get("wake_fraction"):
        rows.append(("which gives a wake fraction of", *map(number, wake.values())))
    note = (
        f"The data cannot determine {' or '.join(fit['undetermined'])} to within {MOST_STANDARD_ERROR}, "
        "so the fit keeps the study's value. "
        "The wave factor needs high speeds, and the shallow-water factor needs several depths. "
        "The wake factor needs many rpm readings, or exact ones."
        if fit["kind"] == "points"
        else "One factor can compensate for another, so judge the fit by its errors and not by the factors' values."
    )
    return Table("Factors", ("", "Before", "After", "Standard error"), rows, note=note * bool(fit["undetermined"]))


def _errors(fit: Fit) -> Table:
    is_log = fit["kind"] == "log"
    rows = [
        (
            name.replace("leave_one_out", "days left out" if is_log else "leave-one-out") + of,
            percent(e["rms"]),
            percent(e["mean"], signed=True),
            percent(e["max"]),
        )
        for of, key in (("", "errors"), (", of rpm", "rpm_errors"))
        for name, e in fit.get(key, {}).items()
    ]
    note = (
        "These are the errors of each day's mean, at the speeds that were sailed."
        if is_log
        else "Leave-one-out is the error to expect at a new point like these."
    )
    return Table("Error of the prediction", ("", "rms", "Mean", "Largest"), rows, note=note)


def currents_table(fit: Fit) -> Table:
    rows = [
        (
            f"km {own['river_km']:g}"
            if "river_km" in own
            else f"{k}: {own['latitude']:.2f}°, {own['longitude']:.2f}°"
            if "latitude" in own
            else "All",
            "both ways" if own["both_ways"] else "one way",
            *(f"{KMH * own[name]:.1f}" for name in ("current_m_s", "standard_error_m_s")),
        )
        for k, own in enumerate(fit.get("currents") or (), 1)
    ]
    note = (
        f"Positive against a ship that sails {fit.get('currents_against')}. "
        "These currents include the effect of the river's slope."
    )
    return Table("Currents", ("Middle of the reach", "Sailed", "Current [km/h]", "Standard error"), rows, 2, note)


def calibration_tables(fit: Fit) -> list[Table]:
    return [_points(fit), _filters(fit), _factors(fit), _errors(fit)]


def calibration_summary(fit: Fit) -> list[Table | str]:
    return [*calibration_tables(fit), "", summary_sentence(fit)]
