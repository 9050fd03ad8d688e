"""The HTML page. Text reaches it only through `tag`, which escapes whatever is not yet markup."""

import base64
import html
from pathlib import Path
from typing import Iterable, Iterator

from . import seal
from .charts import charts_across, charts_of
from .drawing import Chart, render
from .levels import COMPUTING, IMBALANCE, WAITING, gather_levels
from .results import SEARCH_KERNELS, BadInput, Json, Result, counted

STYLE = (Path(__file__).parent / "page.css").read_text(encoding="utf-8")


class Markup(str):
    """Text that is already HTML."""


def tag(name: str, /, *children: object, **attributes: str) -> Markup:
    """Attributes may be written `class_` and `data_label`."""
    opening = "".join(f' {key.rstrip("_").replace("_", "-")}="{html.escape(value)}"'
                      for key, value in attributes.items())
    inside = "".join(child if isinstance(child, Markup) else html.escape(str(child))
                     for child in children)
    return Markup(f"<{name}{opening}>{inside}" + ("" if name in ("img", "meta") else f"</{name}>"))


def pictures(charts: Iterable[Chart]) -> Markup:
    return tag("div", *(
        tag("img", alt=chart.title + (f": {chart.description}" if chart.description else ""),
            src="data:image/svg+xml;base64," + base64.b64encode(render([chart], "svg")).decode())
        for chart in charts), class_="charts")


def score(quantity: str, caption: str) -> Markup:
    figure, unit = quantity.split()
    return tag("div", tag("strong", figure), " ", unit, tag("small", caption), class_="score")


def seconds(value: float) -> str:
    return f"{value * 1e3:.3g} ms" if value < 0.9995 else f"{value:,.2f} s"


def gteps_text(record: Result, kernel: str) -> str:
    gteps = record.gteps(kernel)
    if not gteps:
        return ""
    return f"{gteps:.4g}" if gteps < 1000 else f"{gteps:,.0f}"


def scores(record: Result) -> Iterator[Markup]:
    for kernel, name in SEARCH_KERNELS.items():
        searches = record.searches(kernel)
        if record.gteps(kernel):
            validated = sum(bool(search["validated"]) for search in searches)
            yield score(f"{gteps_text(record, kernel)} GTEPS",
                        f"{name}{record.timing_mark}, {validated} of "
                        f"{counted(len(searches), 'key')} validated")
        elif searches:
            yield tag("p", f"{name} is unfinished, so it has no score.", class_="note")
    if "time" in (components := record.data.get("cc", {})):
        yield score(seconds(components["time"]),
                    counted(components["components"], "connected component") + checked(components))
    if "time" in (forest := record.data.get("msf", {})):
        yield score(seconds(forest["time"]),
                    f"spanning forest of weight {forest['forest_weight']:,.6g}" + checked(forest))


def checked(kernel: Json) -> str:
    return ", validated" if kernel["validated"] else ", not validated"


def eligibility(record: Result) -> Markup:
    if not record.data["submittable"]:
        reasons = (tag("li", reason) for reason in record.data["not_submittable_because"])
        return tag("div", tag("b", "Not submittable"), tag("ul", *reasons), class_="verdict no")
    size_class = record.data.get("size_class")
    size = f"size class {size_class}" if size_class else "but below the list's smallest size class"
    return tag("div", tag("b", "Submittable"), f", {size}", class_="verdict yes")


def thresholds(point: Json) -> str:
    return ", ".join(f"{name} {point[name]:g}" for name in ("alpha", "beta", "delta")
                     if point.get(name) is not None)


def reading(graph: Json) -> str:
    if not (columns := graph.get("columns")):
        return ""
    ignored = f"; ignored: {', '.join(columns['ignored'])}" if columns["ignored"] else ""
    return (f"{graph['format']}; ends: {columns['source']} and {columns['target']}; "
            f"weight: {columns['weight'] or 'none'}{ignored}")


def diagnoses(record: Result) -> Iterator[Markup]:
    for kernel, name in SEARCH_KERNELS.items():
        if not (diagnosis := record.diagnosis(kernel)):
            continue
        yield tag("p", f"{name} was bound by ", tag("b", diagnosis["bound_by"]),
                  f": {diagnosis['evidence']}.")
        if diagnosis["warnings"]:
            yield tag("div", tag("b", f"The {name} score is lower than it could be"),
                      tag("ul", *(tag("li", warning) for warning in diagnosis["warnings"])),
                      class_="verdict no")


def where_the_time_went(record: Result) -> Iterator[Markup]:
    """From the traces, for a record without a diagnosis of the scored searches themselves."""
    traces = [gather_levels(search["trace"]).whole.seconds for search in record.traced_searches()]
    if not traces and record.searches("bfs"):
        yield tag("p", "Run with --trace to see each level.", class_="note")
    if not traces or record.data["ranks"] == 1 or record.diagnosis("bfs"):
        return
    total = sum(sum(parts.values()) for parts in traces) or 1

    def share(*names: str) -> str:
        return f"{sum(parts[name] for parts in traces for name in names) / total:.0%}"

    yield tag("p", "Over all traced searches, the mean rank spent ",
              tag("b", f"{share(*COMPUTING)} computing"), ", ",
              tag("b", f"{share(IMBALANCE)} on imbalance"), " (waiting for the slowest rank), and ",
              tag("b", f"{share(WAITING)} on other waiting"), " in MPI.")


def facts(record: Result) -> Markup:
    data, origin = record.data, record.data["provenance"]
    rows = {
        "Graph": f"{data['graph']['vertices']:,} vertices, {data['graph']['tuples']:,} tuples",
        "Read as": reading(data["graph"]),
        "Generation": seconds(data["generation_time"]),
        "Construction": seconds(data["construction_time"]),
        "Peak memory": f"{peak / 2**30:,.2f} GiB" if (peak := data.get("peak_rss_bytes")) else "",
        "Thresholds": ", ".join(thresholds(data[name]) for name in SEARCH_KERNELS if name in data),
        "Machine": f"{counted(origin['nodes'], 'node')}, {counted(origin['cores'], 'core')}, "
                   f"{origin['cpu']}, {origin['instruction_set']}",
        "Program": f"tepsmark {origin['program_version']} ({origin['commit'][:12]})",
        "Compiler": origin["compiler"],
        "MPI": origin["mpi_library"],
        "Command": origin["command"],
        "Began": origin["began"],
    }
    if record.fault:
        rows = {name: rows[name] for name in ("Machine", "Program", "Command", "Began")}
    return tag("dl", *(tag("div", tag("dt", name), tag("dd", text))
                       for name, text in rows.items() if text))


def record_body(record: Result) -> Iterator[Markup]:
    if record.fault:
        yield tag("div", tag("b", "Fails verification"),
                  f": {record.fault}. Its figures are left out.", class_="verdict bad")
    else:
        yield tag("div", *scores(record), class_="scores")
        yield eligibility(record)
        if doubts := record.data["graph"].get("warnings"):
            yield tag("div", tag("b", "The graph file was read with warnings"),
                      tag("ul", *(tag("li", doubt) for doubt in doubts)), class_="verdict no")
        yield from diagnoses(record)
        yield pictures(charts_of(record))
        yield from where_the_time_went(record)
    yield facts(record)


def sweep_body(sweep: Result) -> Iterator[Markup]:
    if not sweep.data["complete"]:
        yield tag("div", tag("b", "Incomplete"), ": --resume goes on from here",
                  class_="verdict no")
    for kernel, name in SEARCH_KERNELS.items():
        outcome = sweep.data.get(kernel) or {}
        if outcome.get("best") and outcome.get("default"):
            best, default = outcome["best"], outcome["default"]
            yield tag("p", f"Of the values swept, {name} is fastest at ",
                      tag("b", thresholds(best)),
                      f": {best['teps'] / 1e9:.3g} GTEPS. The default ({thresholds(default)}) "
                      f"gives {default['teps'] / 1e9:.3g}",
                      "; the difference is within noise." if outcome["within_noise"] else ".")
    yield pictures(charts_of(sweep))


def heading(result: Result) -> Markup:
    title = result.graph_name
    if result.is_sweep:
        kernels = " and ".join(name for key, name in SEARCH_KERNELS.items() if key in result.data)
        title = f"{kernels} sweep at {title}" if kernels else f"Sweep at {title}"
    return tag("h2", title + result.timing_mark, " ", tag("span", result.layout), " ",
               tag("small", f"{result.name}, {result.date}"))


def section(result: Result, anchor: str) -> Markup:
    try:
        return tag("section", heading(result),
                   *(sweep_body if result.is_sweep else record_body)(result), id=anchor)
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise BadInput(f"{result.path}: a field is missing or damaged: {error}") from error


def overview(records: list[Result]) -> Markup:
    """Each cell carries its title, which a narrow screen shows in place of the head."""
    kernels = [name for name in SEARCH_KERNELS if any(record.gteps(name) for record in records)]
    titles = ["Graph", "Layout", *(f"{SEARCH_KERNELS[name]} GTEPS" for name in kernels),
              "Submittable", "Began", "File"]

    def cells(index: int, record: Result) -> list[str]:
        verdict = "yes" if record.data["submittable"] else "no"
        return [tag("a", record.graph_name, href=f"#result-{index}"), record.layout,
                *(gteps_text(record, name) + record.timing_mark if record.gteps(name) else ""
                  for name in kernels),
                tag("b", "fails verification") if record.fault else verdict,
                record.date, record.name]

    head = tag("thead", tag("tr", *(tag("th", title, data_label=title) for title in titles)))
    rows = (tag("tr", *(tag("td", cell, data_label=title)
                        for cell, title in zip(cells(index, record), titles)))
            for index, record in enumerate(records))
    charts = list(charts_across(records))
    note = tag("p", "A line joins only runs with the same kind of graph, processor, build and "
                    "settings.", class_="note")
    return tag("section", tag("h2", "All records"), tag("table", head, tag("tbody", *rows)),
               *([pictures(charts), note] if charts else []))


def in_page_order(results: list[Result]) -> list[Result]:
    """Records before sweeps: first the best that may be submitted, and last those that fail."""
    def rank(result: Result) -> tuple[bool, bool, bool, float]:
        try:
            gteps = result.gteps("bfs") or result.gteps("sssp") or 0
        except (TypeError, AttributeError):
            gteps = 0  # its section will name the file
        return result.is_sweep, bool(result.fault), not result.data.get("submittable"), -gteps
    return sorted(results, key=rank)


def page(results: list[Result], title: str) -> str:
    results = in_page_order(results)
    records = [result for result in results if not result.is_sweep]
    sections = [section(result, f"result-{index}") for index, result in enumerate(results)]
    lead = min(len(records), 1)
    body = [*sections[:lead], *sections[len(records):],
            *([overview(records)] if len(records) > 1 else []), *sections[lead:len(records)]]
    head = tag("head", tag("meta", charset="utf-8"),
               tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
               tag("title", title), tag("style", Markup(STYLE)))
    checks = ("Each record's seal and score were checked" if seal.xxh3_128() else
              f"Each record's score was checked, but {seal.UNCHECKED}")
    footer = tag("p", f"{checks}. Sweeps have no seal.", class_="note")
    return "<!doctype html>\n" + tag("html", head, tag("body", tag("h1", title), *body, footer),
                                     lang="en") + "\n"
