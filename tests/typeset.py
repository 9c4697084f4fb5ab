"""A table of fits, set as papers set them. A row is (family, {name: (estimate, error)}, {heading: text})."""

import csv
import io
import re

GREEK = {"alpha": "α", "beta": "β", "theta": "θ", "lam": "λ", "gam": "γ", "mu": "μ", "sigma": "σ"}
GREEK |= {"xi": "ξ", "eta": "η"}
TEX = {letter: {"lam": "lambda", "gam": "gamma"}.get(name, name) for name, letter in GREEK.items()}
TEX_HEADINGS = {"-log L": r"$-\log L$", "log L": r"$\hat\ell$", "A*": "$A^{*}$", "W*": r"$W^\ast$"}


def _keys(rows, part):
    return list(dict.fromkeys(key for row in rows for key in row[part]))


def _named(name):
    return GREEK.get(name, name)


def wide(rows):
    """A column for each parameter, with the error in brackets beside the estimate."""
    names, headings = _keys(rows, 1), _keys(rows, 2)
    grid = [["Model", *map(_named, names), *headings]]
    for family, estimates, values in rows:
        cells = [estimates.get(name, ("-", "")) for name in names]
        shown = [f"{value} ({error})" if error else value for value, error in cells]
        grid.append([family, *shown, *(values.get(heading, "-") for heading in headings)])
    return grid


def stacked(rows):
    """The errors on a line of their own, and blanks where a family lacks a parameter."""
    names, headings = _keys(rows, 1), _keys(rows, 2)
    grid = [["Distribution", *map(_named, names), *headings]]
    for family, estimates, values in rows:
        cells = [estimates.get(name, ("", "")) for name in names]
        grid.append([family, *(value for value, _ in cells), *(values.get(key, "") for key in headings)])
        if any(error for _, error in cells):
            grid.append(["", *(error and f"({error})" for _, error in cells), *[""] * len(headings)])
    return grid


def in_one_cell(rows):
    headings = _keys(rows, 2)
    grid = [["Model", "Estimates", *headings]]
    for family, estimates, values in rows:
        parts = [
            f"{_named(n)} = {v}" + (f" ({error})" if error else "") for n, (v, error) in estimates.items()
        ]
        grid.append([family, ", ".join(parts), *(values.get(heading, "-") for heading in headings)])
    return grid


def long(rows):
    """A line for each parameter."""
    headings = _keys(rows, 2)
    grid = [["Model", "Parameter", "Estimate", "SE", *headings]]
    for family, estimates, values in rows:
        for i, (name, (value, error)) in enumerate(estimates.items()):
            rest = [values.get(heading, "") if i == 0 else "" for heading in headings]
            grid.append([family if i == 0 else "", _named(name), value, error or "-", *rest])
    return grid


def sideways(rows):
    return [list(line) for line in zip(*wide(rows), strict=True)]


def _tex(cell):
    cell = re.sub(r"(\d)e(-?\d+)", r"\1\\times 10^{\2}", cell)
    cell = "".join(rf"\hat{{\{TEX[letter]}}}" if letter in TEX else letter for letter in cell)
    return TEX_HEADINGS.get(cell) or (
        f"${cell}$" if re.search(r"\\|^-\d", cell) else cell.replace("_", r"\_")
    )


def latex(grid):
    head, *body = ([_tex(cell) for cell in line] for line in grid)
    body[0][-1] = rf"\textbf{{{body[0][-1]}}}"
    lines = [" & ".join(line) + r" \\" for line in (head, *body)]
    inside = "\n".join([r"\toprule", lines[0], r"\midrule", *lines[1:], r"\bottomrule"])
    columns = "l" + "r" * (len(head) - 1)
    return (
        f"\\begin{{table}}[ht]\n\\caption{{Fits.}}\\label{{tab:fits}}\n"
        f"\\begin{{tabular}}{{@{{}}{columns}@{{}}}}\n{inside}\n\\end{{tabular}}\n\\end{{table}}\n"
    )


def markdown(grid):
    head, *body = ([cell.replace("*", r"\*") for cell in line] for line in grid)
    body[0][-1] = body[0][-1] and f"**{body[0][-1]}**"
    lines = [head, ["---:"] * len(head), *body]
    return "## Fits\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines)


def commas(grid, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(grid)
    return text.getvalue()


def tabs(grid):
    return commas(grid, "\t")


def _as_printed(cell):
    return re.sub(r"(\d)e(-?\d+)", r"\1 × 10\2", cell).replace("-", "−")


def pasted(grid):
    """Single spaces, so that nothing shows where a cell is empty."""
    return "Table 1: Fits.\n" + "".join(
        " ".join(map(_as_printed, filter(None, line))) + "\n" for line in grid
    )


def aligned(grid):
    widths = [max(len(_as_printed(cell)) for cell in column) + 3 for column in zip(*grid, strict=True)]
    return "".join("".join(map(str.ljust, map(_as_printed, line), widths)).rstrip() + "\n" for line in grid)


LAYOUTS = (wide, stacked, in_one_cell, long, sideways)
FORMATS = (latex, markdown, commas, tabs, pasted, aligned)
