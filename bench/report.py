"""Turns the JSON of a tunescan-bench run into the tables and the picture of docs/benchmarks.md."""

import argparse
import json
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from grid import grid_picture, grid_summary
from ratios import ratios
from timings import Timings, pretty


def number(value: float | None, suffix: str = "") -> str:
    """Three significant digits."""
    if value is None:
        return ""
    rounded = float(f"{value:.3g}")
    return (f"{rounded:,.0f}" if rounded >= 100 else f"{rounded:#.3g}") + suffix


def duration(seconds: float | None) -> str:
    if seconds is None:
        return ""
    scale, unit = next(
        pair
        for pair in ((1, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns"))
        if seconds >= pair[0] or pair[1] == "ns"
    )
    return number(seconds / scale, f" {unit}")


def table(title: str, heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Markdown, without the columns that are empty. Nothing if there are no rows."""
    columns = [column for column in zip(heads, *rows, strict=True) if any(column[1:])]
    if not columns:
        return ""
    lines = list(zip(*columns, strict=True))
    lines.insert(1, ("---", *["--:"] * (len(columns) - 1)))
    return f"### {title}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines)


def ratio_table(run: Timings) -> str:
    rows = [
        [each.work, number(value, f" {each.unit}")]
        for each in ratios(run)
        if (value := run.ratio(each.over, each.under))
    ]
    return table("Ratios", ["Work", "Measured"], rows)


def worst_error(run: Timings, name: str, contenders: Iterable[str]) -> str:
    errors = [run.by_name[key].error for each in contenders if (key := f"{name}/{each}") in run.by_name]
    return f"{max(errors):.0e}" if errors else ""


def kernel_table(run: Timings, title: str, operations: Sequence[str]) -> str:
    contenders = {
        "Batch": "batch",
        "Single": "single",
        "Baseline": "baseline",
        "GTPSA": "gtpsa",
        "DACE": "dace",
    }
    rows = []
    for operation in operations:
        for shape in run.shapes(operation):
            name = f"{operation}/{shape}"
            times = [duration(run.seconds(f"{name}/{each}")) for each in contenders.values()]
            errors = [worst_error(run, name, each) for each in (("batch", "single"), ("gtpsa", "dace"))]
            gains = [number(run.ratio(f"{name}/gtpsa", f"{name}/{each}")) for each in ("batch", "single")]
            rows.append([f"{operation.replace('_', ' ')} {pretty(shape)}", *times, *gains, *errors])
    heads = ["Time for one case", *contenders, "GTPSA / batch", "GTPSA / single", "Our error", "Peers' error"]
    return table(title, heads, rows)


def rate_table(run: Timings) -> str:
    rows = []
    for operation in ("product", "complex_product"):
        for shape in run.shapes(operation):
            row = [f"{operation.replace('_', ' ')} {pretty(shape)}"]
            for layout in ("batch", "single"):
                name = f"{operation}/{shape}/{layout}"
                if timing := run.by_name.get(name):
                    row += [number(1 / timing.seconds), number(timing.gflops), number(timing.peak_share, "%")]
                else:
                    row += ["", "", ""]
                row.append(number(run.ratio(name, f"{name}/threads:{run.threads}"), " ×"))
            rows.append(row)
    rest = ["GFLOP/s", "Of peak", f"{run.threads} threads"]
    return table("Rates of products", ["Work", "Batch, a second", *rest, "Single, a second", *rest], rows)


def double_double_table(run: Timings) -> str:
    rows = []
    for shape in run.shapes("product"):
        name, layouts = f"product/{shape}", ("batch_double_double", "single_double_double")
        if error := worst_error(run, name, layouts):
            times = [duration(run.seconds(f"{name}/{layout}")) for layout in layouts]
            rows.append([f"product {pretty(shape)}", *times, error])
    return table("Double-double products", ["Time for one case", "Batch", "Single", "Error"], rows)


def study_table(run: Timings) -> str:
    rows = [
        [
            f"`{name}`",
            duration(timing.seconds),
            duration(run.seconds(f"{name}/threads:{run.threads}")),
            number(100 * timing.redone, "%") if timing.redone else "",
            "" if name.endswith("_double_double") else f"{timing.error:.0e}",  # it is its own reference
        ]
        for name, timing in sorted(run.by_name.items())
        if name.startswith(("normal_form/", "scan/")) and "/threads:" not in name
    ]
    heads = ["Time for one case", "1 thread", f"{run.threads} threads", "Redone in double-double", "Error"]
    return table("Normal forms and scans", heads, rows)


def pypi_table(jobs: list[dict[str, Any]]) -> str:
    rows = [
        [
            job["job"],
            duration(job["seconds"]),
            duration(tunes),
            peer["peer"],
            duration(peer["seconds"]),
            number(peer["seconds"] / job["seconds"]),
            number(peer["seconds"] / tunes if tunes else None),
            f"{peer['difference']:.0e}",
        ]
        for job in jobs
        for tunes in [job.get("tunes_seconds")]
        for peer in job["peers"]
    ]
    return table(
        "Whole jobs",
        [
            "Time for one case",
            "tunescan",
            "Tunes only",
            "Peer",
            "Its time",
            "Ratio",
            "For tunes",
            "Difference",
        ],
        rows,
    )


def peer_wins(run: Timings) -> str:
    compared = [
        (name, peer, ratio)
        for name in sorted(run.by_name)
        for peer in ("gtpsa", "dace")
        if name.endswith(("/batch", "/single"))
        and not name.startswith("grid/")
        and (ratio := run.ratio(name, f"{name.rpartition('/')[0]}/{peer}"))
    ]
    wins = [
        f"{peer.upper()} is {ratio:.2f} times as fast as `{name}`"
        for name, peer, ratio in compared
        if ratio > 1
    ]
    if wins:
        return "Where a peer wins:\n\n" + "".join(f"- {win}.\n" for win in wins)
    return "No peer is faster on any of these kernels, in a batch or on a single case.\n" if compared else ""


def blocks(run: Timings, jobs: list[dict[str, Any]]) -> dict[str, str]:
    """The Markdown for each marked block of the page that the run has something for."""
    context = run.context
    machine = (
        f"{context['processor']}, {context['num_cpus']} processors, SIMD target `{context['simd']}`, "
        f"compiler {context['compiler']}. One core's peak is {context['peak_gflops']} GFLOP/s.\n"
    )
    grid_heads = ["Speed over GTPSA's", "Lowest", "Median", "Highest", "Losses"]
    sections = {
        "grid": [table("Products at every shape", grid_heads, grid_summary(run))],
        "kernels": [
            kernel_table(run, "Products", ["product", "complex_product"]),
            rate_table(run),
            double_double_table(run),
            kernel_table(run, "Functions", ["divide", "sqrt", "exp", "log", "sin", "atan"]),
            kernel_table(run, "Maps", ["compose", "invert", "flow"]),
            peer_wins(run),
        ],
        "results": [ratio_table(run), study_table(run), pypi_table(jobs)],
    }
    if not any(name.endswith(("/batch", "/single")) for name in run.by_name):
        del sections["kernels"]  # the baseline alone is only the unit of the studies
    return {
        name: "\n".join(filter(None, [machine, *parts])) for name, parts in sections.items() if any(parts)
    }


def rate_picture(run: Timings) -> Figure:
    shapes = run.shapes("product")
    bars = {"tunescan, batch": "batch", "tunescan, single": "single", "GTPSA": "gtpsa", "DACE": "dace"}
    rates = {
        label: [getattr(run.by_name.get(f"product/{shape}/{name}"), "gflops", np.nan) for shape in shapes]
        for label, name in {**bars, "baseline": "baseline"}.items()
    }
    rates = {label: values for label, values in rates.items() if np.isfinite(values).any()}
    if not rates:
        raise ValueError("it has no products to draw")
    figure = Figure(figsize=(9, 4.2), layout="constrained")
    axes = figure.subplots()
    for i, (label, values) in enumerate(rates.items()):
        width = 0.8 / len(rates)
        axes.bar(np.arange(len(shapes)) - 0.4 + (i + 0.5) * width, values, width, label=label)
    axes.axhline(float(run.context["peak_gflops"]), color="black", linestyle="--", label="peak")
    axes.set_xticks(range(len(shapes)), map(pretty, shapes))
    axes.set(xlabel="(variables, order)", ylabel="useful GFLOP/s of a dense product, one core")
    axes.set_title(run.context["processor"])
    figure.legend(loc="outside lower center", ncols=6, frameon=False)
    return figure


def with_blocks(page: str, texts: dict[str, str]) -> str:
    """A text whose own block the page lacks goes with the results."""
    placed: dict[str, list[str]] = {}
    for name, text in texts.items():
        placed.setdefault(name if f"<!-- {name} -->" in page else "results", []).append(text)
    for name, parts in placed.items():
        begin, end = f"<!-- {name} -->", f"<!-- end of {name} -->"
        before, _, rest = page.partition(begin)
        if end not in rest:
            raise ValueError(f"it has no lines {begin} and {end} to write between")
        page = before + "\n".join([begin, *parts]) + rest[rest.index(end) :]
    return page


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("run", type=Path, nargs="+", help="what --benchmark_out wrote, in one run or more")
    parser.add_argument("--pypi", type=Path, help="what bench/pypi_peers.py wrote")
    parser.add_argument(
        "--plot", type=Path, help="draw the grid, or else the rates of products, into this .png, .svg or .pdf"
    )
    parser.add_argument("--page", type=Path, help="write the tables into this page, and not to stdout")
    options = parser.parse_args()
    source = options.pypi
    try:
        jobs = json.loads(source.read_text()) if source else []
        pypi_table(jobs)
        entries = []
        for source in options.run[::-1]:  # the first names the machine
            document = json.loads(source.read_text())
            entries += document["benchmarks"]
        run = Timings(document | {"benchmarks": entries})
        texts = blocks(run, jobs)
        if options.plot:
            drawn, draw = ("grid", grid_picture) if "grid" in texts else ("kernels", rate_picture)
            draw(run).savefig(options.plot, dpi=110)
        if source := options.page:
            if options.plot:
                link = Path(os.path.relpath(options.plot, source.parent)).as_posix()
                texts[drawn] = f"{texts.get(drawn, '')}\n![Speed of dense products]({link})\n"
            source.write_text(with_blocks(source.read_text(encoding="utf-8"), texts), encoding="utf-8")
        else:
            print("\n".join(texts.values()), end="")
    except OSError as error:
        parser.exit(1, f"{parser.prog}: {error}\n")
    except ValueError as error:
        parser.exit(1, f"{parser.prog}: {source}: {error}\n")
    except (KeyError, TypeError) as error:
        parser.exit(1, f"{parser.prog}: {source}: not the JSON that this option takes ({error!r})\n")


if __name__ == "__main__":
    main()
