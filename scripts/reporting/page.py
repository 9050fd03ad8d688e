"""The HTML page. Text reaches it only through `tag`, which escapes whatever is not yet markup."""

import base64
import html
from pathlib import Path
from typing import Iterable, Iterator

from .charts import Chart, charts_across, charts_of, render
from .results import SEARCH_KERNELS, BadInput, Json, Result, counted

STYLE = (Path(__file__).parent / "page.css").read_text(encoding="utf-8")


class Markup(str):
    """Text that is already HTML."""


def tag(name: str, /, *children: object, **attributes: str) -> Markup:
    """A trailing underscore lets an attribute be called `class_`."""
    opening = "".join(f' {key.rstrip("_")}="{html.escape(value)}"'
                      for key, value in attributes.items())
    inside = "".join(child if isinstance(child, Markup) else html.escape(str(child))
                     for child in children)
    return Markup(f"<{name}{opening}>{inside}" + ("" if name in ("img", "meta") else f"</{name}>"))


def pictures(charts: Iterable[Chart]) -> Markup:
    return tag("div", *(
        tag("img", alt=chart.title,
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
                        f"{name}, {validated} of {counted(len(searches), 'key')} validated")
    if components := record.data.get("cc"):
        yield score(seconds(components["time"]),
                    counted(components["components"], "connected component") + checked(components))
    if forest := record.data.get("msf"):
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


def facts(record: Result) -> Markup:
    data, origin = record.data, record.data["provenance"]
    rows = {
        "Graph": f"{data['graph']['vertices']:,} vertices, {data['graph']['tuples']:,} tuples",
        "Generation": seconds(data["generation_time"]),
        "Construction": seconds(data["construction_time"]),
        "Peak memory": f"{data['peak_rss_bytes'] / 2**30:,.2f} GiB",
        "Thresholds": ", ".join(thresholds(data[name]) for name in SEARCH_KERNELS if name in data),
        "Machine": f"{counted(origin['nodes'], 'node')}, {counted(origin['cores'], 'core')}, "
                   f"{origin['cpu']}, {origin['instruction_set']}",
        "Program": f"tepsmark {origin['program_version']} ({origin['commit'][:12]})",
        "Compiler": origin["compiler"],
        "MPI": origin["mpi_library"],
        "Command": origin["command"],
        "Began": origin["began"],
        "File": record.path.name,
    }
    return tag("dl", *(tag("div", tag("dt", name), tag("dd", text))
                       for name, text in rows.items() if text))


def record_body(record: Result) -> Iterator[Markup]:
    yield tag("div", *scores(record), class_="scores")
    yield eligibility(record)
    yield pictures(charts_of(record))
    if record.searches("bfs") and not record.typical_traced_search():
        yield tag("p", "Run with --trace to see each level.", class_="note")
    yield facts(record)


def sweep_body(sweep: Result) -> Iterator[Markup]:
    if not sweep.data["complete"]:
        yield tag("div", tag("b", "Incomplete"), ": --resume goes on from here",
                  class_="verdict no")
    for kernel, name in SEARCH_KERNELS.items():
        outcome = sweep.data.get(kernel) or {}
        if outcome.get("best") and outcome.get("default"):
            best, default = outcome["best"], outcome["default"]
            yield tag("p", f"{name} is fastest at ", tag("b", thresholds(best)),
                      f": {best['teps'] / 1e9:.3g} GTEPS. The default ({thresholds(default)}) "
                      f"gives {default['teps'] / 1e9:.3g}",
                      "; the difference is within noise." if outcome["within_noise"] else ".")
    yield pictures(charts_of(sweep))


def section(result: Result, anchor: str) -> Markup:
    try:
        title = ("Sweep at " if result.is_sweep else "") + result.graph_name
        return tag("section", tag("h2", title, tag("span", result.layout)),
                   *(sweep_body if result.is_sweep else record_body)(result), id=anchor)
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise BadInput(f"{result.path}: a field is missing or damaged: {error}") from error


def overview(records: list[Result]) -> Markup:
    kernels = [name for name in SEARCH_KERNELS if any(record.gteps(name) for record in records)]
    head = tag("tr", *(tag("th", title) for title in (
        "Graph", "Layout", *(f"{SEARCH_KERNELS[name]} GTEPS" for name in kernels), "Submittable")))
    rows = (tag("tr", tag("td", tag("a", record.graph_name, href=f"#result-{index}")),
                tag("td", record.layout),
                *(tag("td", gteps_text(record, name)) for name in kernels),
                tag("td", "yes" if record.data["submittable"] else "no"))
            for index, record in enumerate(records))
    return tag("section", tag("h2", "All records"), tag("table", head, *rows),
               pictures(charts_across(records)))


def in_page_order(results: list[Result]) -> list[Result]:
    """Records before sweeps, and among them the best that may be submitted first."""
    def rank(result: Result) -> tuple[bool, bool, float]:
        try:
            gteps = result.gteps("bfs") or result.gteps("sssp") or 0
        except (TypeError, AttributeError):
            gteps = 0  # its section will name the file
        return result.is_sweep, not result.data.get("submittable"), -gteps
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
    footer = tag("p", "Figures are as the files state them; tepsmark verify rechecks a record.",
                 class_="note")
    return "<!doctype html>\n" + tag("html", head, tag("body", tag("h1", title), *body, footer),
                                     lang="en") + "\n"
