"""survcourse solve: the worked calculation for a file of one's own."""

from __future__ import annotations

import io
import re
import sys
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from autograder.cli.app import app

if TYPE_CHECKING:
    from survtools import Sample

# Each method's function in survtools, and the options that belong to it.
_METHODS = {
    "km": ("kaplan_meier", {"ci", "level", "variance"}),
    "empirical": ("empirical_survival", {"ci", "level"}),
    "nelson-aalen": ("nelson_aalen", set()),
    "fleming-harrington": ("fleming_harrington", {"ci", "level", "variance"}),
    "hazard": ("smoothed_hazard", {"bandwidth"}),
    "life-table": ("life_table", {"breaks", "width", "censored_at", "kind"}),
    "logrank": ("logrank", {"weighting", "rho", "gamma", "strata"}),
}
_ALIASES = {
    "kaplan-meier": "km",
    "na": "nelson-aalen",
    "fh": "fleming-harrington",
    "lifetable": "life-table",
    "log-rank": "logrank",
}
# Quoted text comes from the user's file, and stays as it is.
_KEYWORD = re.compile(
    r"(?<!\w)'[^']*'|\b(time|event|event_value|group|weights|decimal|sheet|encoding|breaks|width)"
    r"=(\.$)?"
)


def _option(text: str) -> Any:
    return typer.Option(help=text, show_default=False)


@app.command()
def solve(
    method: Annotated[str, typer.Argument(help=f"One of {', '.join(_METHODS)}.")],
    file: Annotated[Path, typer.Argument(help="A CSV, text or Excel file, a row a subject.")],
    time: Annotated[str | None, _option("The column of times.")] = None,
    event: Annotated[str | None, _option("The column that marks the events.")] = None,
    event_value: Annotated[str | None, _option("The code of an event, if not 1.")] = None,
    group: Annotated[str | None, _option("The column of groups.")] = None,
    weights: Annotated[str | None, _option("The column that counts subjects a row.")] = None,
    where: Annotated[list[str] | None, _option("Keep rows with COLUMN=VALUE.")] = None,
    uncensored: Annotated[bool, typer.Option("--uncensored", help="Nobody is censored.")] = False,
    decimal: Annotated[str | None, _option("The decimal mark, if the file leaves doubt.")] = None,
    sheet: Annotated[int | None, _option("The sheet of a workbook, counted from 1.")] = None,
    encoding: Annotated[str | None, _option("Such as cp1251, if labels are garbled.")] = None,
    ci: Annotated[str | None, _option("linear, log, log-log (the default) or logit.")] = None,
    level: Annotated[float | None, _option("The confidence level; 0.95 by default.")] = None,
    variance: Annotated[str | None, _option("greenwood, or aalen for the sum of d/n^2.")] = None,
    bandwidth: Annotated[float | None, _option("How far the hazard is smoothed.")] = None,
    breaks: Annotated[str | None, _option("A life table's breaks, such as 0,4,8.")] = None,
    width: Annotated[float | None, _option("The width of a life table's intervals.")] = None,
    censored_at: Annotated[str | None, _option("start, middle (the default) or end.")] = None,
    weighting: Annotated[str | None, _option("gehan, tarone-ware or peto.")] = None,
    rho: Annotated[float | None, _option("The power of S in a test's weight.")] = None,
    gamma: Annotated[float | None, _option("The power of 1 - S in a test's weight.")] = None,
    strata: Annotated[str | None, _option("The column of a test's strata.")] = None,
    plot: Annotated[Path | None, _option("Save the plot as this .png, .pdf or .svg.")] = None,
    kind: Annotated[str | None, _option("A life table's plot: survival, density, hazard.")] = None,
) -> None:
    """Work through a method on your own data, step by step."""
    import survtools as st

    function, options = _chosen(
        method,
        ci=ci,
        level=level,
        variance=variance,
        bandwidth=bandwidth,
        breaks=None if breaks is None else _breaks(breaks),
        width=width,
        censored_at=censored_at,
        weighting=weighting,
        rho=rho,
        gamma=gamma,
        strata=strata,
        kind=kind,
    )
    style = {"kind": options.pop("kind")} if "kind" in options else {}
    read = partial(
        st.read,
        file,
        time=time,
        event=event,
        event_value=event_value,
        weights=weights,
        where=dict(map(_condition, where or [])),
        uncensored=uncensored,
        decimal=decimal,
        sheet=sheet,
        encoding=encoding,
    )
    try:
        sample = read(group=group)
        if strata is not None:
            options["strata"] = read(group=strata).group
        if function == "empirical_survival" and not sample.event.all():
            raise ValueError(f"{file.name} has censored times. Use the method km.")
        apart = sample.group is not None and function != "logrank"
        parts = sample.by_group() if apart else {None: sample}
        results = {label: getattr(st, function)(part, **options) for label, part in parts.items()}
    except ValueError as error:
        raise ValueError(_in_command_line_terms(str(error))) from None

    if plot is not None:
        _save_plot(plot, function, sample, results, options, style)
    pages = [
        f"{'' if label is None else f'Group {label}. '}{result.steps()}"
        for label, result in results.items()
    ]
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Windows redirects output in a code page that has no root or minus sign.
        sys.stdout.reconfigure(encoding="utf-8")
    print("\n\n\n".join(pages) + ("" if plot is None else f"\n\nThe plot is in {plot}."))


def _chosen(method: str, **given: object) -> tuple[str, dict[str, Any]]:
    name = method.casefold().replace("_", "-")
    name = _ALIASES.get(name, name)
    if name not in _METHODS:
        raise ValueError(f"There is no method {method!r}. Choose from {', '.join(_METHODS)}.")
    function, allowed = _METHODS[name]
    options = {option: value for option, value in given.items() if value is not None}
    for option in options.keys() - allowed:
        raise ValueError(f"--{option.replace('_', '-')} does not apply to {name}. Leave it out.")
    return function, options


def _breaks(text: str) -> list[float]:
    """Those who separate numbers with semicolons write decimals with commas."""
    words = re.findall(r"[^\s,;\[\]]+", text.replace(",", ".") if ";" in text else text)
    try:
        return [float(word) for word in words]
    except ValueError:
        raise ValueError(f"--breaks is {text!r}. Give numbers: --breaks 0,4,8") from None


def _condition(text: str) -> tuple[str, str]:
    column, equals, value = text.partition("=")
    if not equals:
        raise ValueError(f"--where is {text!r}. Give a column and a value: --where outcome=death")
    return column.strip(), value.strip()


def _in_command_line_terms(message: str) -> str:
    """The library says event_value=2; here the same fix is typed --event-value 2."""
    message = message.replace("uncensored=True", "--uncensored").replace("[0, 4, 8]", "0,4,8")
    return _KEYWORD.sub(
        lambda found: f"--{found[1].replace('_', '-')}{found[2] or ' '}" if found[1] else found[0],
        message,
    )


def _save_plot(
    path: Path,
    function: str,
    sample: Sample,
    results: dict[Any, Any],
    options: dict[str, Any],
    style: dict[str, Any],
) -> None:
    from matplotlib.figure import Figure

    from survtools import plot_groups
    from survtools.plots.axes import new_axes

    if path.suffix.lower() not in (".png", ".pdf", ".svg", ".jpg", ".jpeg"):
        raise ValueError(f"--plot is {path}. Give a name that ends in .png, .pdf or .svg.")
    if not path.parent.is_dir():
        raise ValueError(f"The folder {path.parent} does not exist. Give --plot another place.")
    figure = Figure(layout="constrained")
    ax = new_axes(figure)
    if function in ("kaplan_meier", "logrank"):
        plot_groups(sample, ax=ax, **(options if function == "kaplan_meier" else {}))
    else:
        for label, result in results.items():
            result.plot(ax, label=label, **style)
    figure.savefig(path, dpi=200)
