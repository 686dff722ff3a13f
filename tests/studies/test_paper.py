"""`explain` against every number that the paper prints, to its printed digits."""

import pytest

# By the table's label in our output, then by term. Complex entries are Re +, Im +, Re -, Im -.
PAPER = {
    "M0": {
        "1": "1.04719755 0",
        "q": "0.33918599 -1.15214118",
        "p": "0.76809412 0.33918599",
        "q^2": "-0.44622446 -0.55821731",
        "q p": "-0.29304415 -0.64033440",
        "p^2": "-0.08403817 -0.29304415",
        "q^3": "0.31844278 0.50817317",
        "q^2 p": "0.29904862 0.76091921",
        "q p^2": "0.13758223 0.46230241",
        "p^3": "0.03017663 0.13758223",
    },
    "Twiss": {"1": "1 1.22474487 0 0.816496581 1.22474487"},
    "A1": {"q": "-0.782542290 0 -0.782542290 0", "p": "0 0.638943104 0 -0.638943104"},
    "A1^-1": {"z+": "-0.638943104 0 0 -0.782542290", "z-": "-0.638943104 0 0 0.782542290"},
    "M1": {
        "z+": "0.339185989 0.940719334 0 0",
        "z-": "0 0 0.339185989 -0.940719334",
        "z+^2": "0.306852938 0.083709890 -0.102284313 0.145609550",
        "z+ z-": "0.365655459 -0.520538539 0.365655459 0.520538539",
        "z-^2": "-0.102284313 -0.145609550 0.306852938 -0.083709890",
        "z+^3": "0.136072276 0.094325994 -0.090320124 0.032565845",
        "z+^2 z-": "0.518830697 -0.260951321 -0.044567972 0.478373053",
        "z+ z-^2": "-0.044567972 -0.478373053 0.518830697 0.260951321",
        "z-^3": "-0.090320124 -0.032565845 0.136072276 -0.094325994",
    },
    "T2": {
        "z+^2": "0.276670480 0 -0.092223493 0",
        "z+ z-": "-0.553340960 0 -0.553340960 0",
        "z-^2": "-0.092223493 0 0.276670480 0",
    },
    "O3": {
        "z+^3": "0.102062073 0 0 0",
        "z+^2 z-": "-0.068041382 0 0.102062073 0",
        "z+ z-^2": "0.102062073 0 -0.068041382 0",
        "z-^3": "0 0 0.102062073 0",
    },
    "S3": {
        "z+^3": "0.122541282 0.147840016 0 0",
        "z+^2 z-": "0.940719334 -0.339185989 0 0.576070590",
        "z+ z-^2": "0 -0.576070590 0.940719334 0.339185989",
        "z-^3": "0 0 0.122541282 -0.147840016",
    },
    "T3": {
        "z+^3": "0.102062073 0 0 0",
        "z+^2 z-": "0 0 -0.306186218 0",
        "z+ z-^2": "-0.306186218 0 0 0",
        "z-^3": "0 0 0.102062073 0",
    },
    "M3": {
        "z+": "0.339185989 0.940719334 0 0",
        "z-": "0 0 0.339185989 -0.940719334",
        "z+^2 z-": "0.940719334 -0.339185989 0 0",
        "z+ z-^2": "0 0 0.940719334 0.339185989",
    },
    "M_NF": {
        "q_NF": "0.339185989 0.940719334",
        "p_NF": "-0.940719334 0.339185989",
        "q_NF^3": "0.470359667 -0.169592994",
        "q_NF^2 p_NF": "0.169592994 0.470359667",
        "q_NF p_NF^2": "0.470359667 -0.169592994",
        "p_NF^3": "0.169592994 0.470359667",
    },
    "A": {
        "q": "-1.106681920 0",
        "p": "0 0.903602004",
        "q^2": "-0.319471552 0",
        "q p": "0 -0.521694860",
        "p^2": "-0.425962069 0",
        "q^3": "0.046111747 0",
        "q^2 p": "0 0.414150918",
        "q p^2": "0.399635138 0",
        "p^3": "0 -0.025100056",
    },
    "Tune": {"1": "0.1949242", "r^2": "-0.07957747"},
    "Original": {"1": "0.1949242", "q^2": "-0.0974621", "p^2": "-0.0649747", "q^3": "-0.05626977"},
}


def tables_in(text):
    """{title: {term: numbers}}"""
    tables = {}
    for section in text.split("\n\n")[1:]:
        title, heading, *lines = section.splitlines()
        rows = [[cell.strip() for cell in line.strip().split("  ") if cell] for line in lines]
        rows = [row[1:] for row in rows] if heading.split()[0] == "order" else rows
        tables[title] = {row[0]: [float(cell) for cell in row[1:]] for row in rows}
    return tables


def test_explain_prints_the_papers_tables(tunescan, source):
    printed = tables_in(tunescan("explain", source / "configs/paper.toml").stdout)
    printed = {title.split(":")[0]: table for title, table in printed.items()}
    assert list(printed) == list(PAPER)
    for label, table in PAPER.items():
        assert list(printed[label]) == list(table), label
        for term, numbers in table.items():
            for found, text in zip(printed[label][term], numbers.split(), strict=True):
                # Half of the paper's last digit, and half of our own.
                slack = 0.5 * 10.0 ** -len(text.split(".")[1]) + 5.1e-10 * abs(found) if "." in text else 0
                assert found == pytest.approx(float(text), rel=0, abs=slack), (label, term)


def test_the_papers_resonance_leaves_the_terms_that_it_names(tunescan, source):
    text = tunescan(
        "explain", source / "configs/resonance.toml", "--where", "nu_y=0.4492", "--set", "scan.order=6"
    )
    assert "order 6 survive: they drive the resonance (2, -5)" in text.stdout
    planes = [table for title, table in tables_in(text.stdout).items() if title.startswith("M6")]
    left = {
        (plane + 1, sign, term)
        for plane, table in enumerate(planes)
        for term, numbers in table.items()
        for sign, part in (("+", numbers[:2]), ("-", numbers[2:]))
        if any(part) and sum(int(factor.partition("^")[2] or 1) for factor in term.split()) % 2 == 0
    }
    conjugates = {(1, "+", "z1- z2+^5"), (2, "-", "z1-^2 z2+^4")}
    assert left == {(1, "-", "z1+ z2-^5"), (2, "+", "z1+^2 z2-^4")} | conjugates


def test_explain_gives_the_map_of_an_unstable_case(tunescan, source):
    arguments = ("--set", "system.fixed_point=[0, 0]")
    text = tunescan("explain", source / "configs/paper.toml", *arguments, status=1).stdout
    assert text.splitlines()[0].endswith("unstable")
    (table,) = tables_in(text).values()
    assert table["q"] == pytest.approx([1.543080635, 1.175201194])  # cosh 1 and sinh 1
