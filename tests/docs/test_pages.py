"""Runs the README and every page of the manual, top to bottom, as a reader would.

`sh` and `python` blocks run in one folder, and a `toml` block that starts with `# NAME.toml` is saved there.
A `cpp` block is a program, which is built with the library and run.
The line `<!-- not run: REASON -->` above a block skips it. The line `<!-- output -->` above a block says that
its lines are in the last output, in that order, where `...` stands for anything.
"""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

tomllib = pytest.importorskip("tomllib")

SOURCE = Path(__file__).resolve().parents[2]
PAGES = [*sorted(SOURCE.glob("*.md")), *sorted(SOURCE.glob("docs/*.md"))]
BLOCK = re.compile(r"(?:^ *<!-- ([^\n]*) -->\n+)?^( *)```(\w*)\n(.*?)^\2```$", re.MULTILINE | re.DOTALL)
RUNNABLE = ("sh", "bash", "python", "toml", "cpp")


class Reader:
    def __init__(self, program, capsys):
        self.program = program
        self.capsys = capsys
        self.names = {}
        self.output = ""

    def follow(self, text):
        for block in BLOCK.finditer(text):
            mark, indent, language, body = block.groups("")
            body = re.sub(f"^{indent}", "", body, flags=re.MULTILINE)
            if mark == "output":
                self.expect(body)
            elif language in RUNNABLE and not mark.startswith("not run: "):
                getattr(self, language)(body)

    def sh(self, body):
        command = ["bash", "-euo", "pipefail", "-c", body]
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=600)
        self.output = done.stdout + done.stderr
        assert done.returncode == 0, f"{body}\n{self.output}"

    bash = sh

    def python(self, body):
        self.capsys.readouterr()
        exec(body, self.names)
        self.output = self.capsys.readouterr().out

    def cpp(self, body):
        Path("program.cpp").write_text(body, encoding="utf-8")
        library = self.program.path.with_name("library")
        sanitized = "TUNESCAN_SANITIZE:BOOL=ON" in self.program.path.with_name("CMakeCache.txt").read_text()
        flags = [
            "-std=c++20",
            f"-I{SOURCE}/engine/api/include",
            f"-L{library}",
            f"-Wl,-rpath,{library}",
            "-ltunescan",
        ]
        flags += ["-fsanitize=address,undefined"] if sanitized else []
        self.sh(f"${{CXX:-c++}} program.cpp -o program {shlex.join(flags)} && ./program")

    def toml(self, body):
        named = re.match(r"# (\S+\.toml)\b", body)
        path = Path(named[1] if named else "unnamed.toml")
        path.write_text(body, encoding="utf-8")
        if {"system", "scan"} <= tomllib.loads(body).keys():
            self.program("check", path)

    def expect(self, body):
        printed = (" ".join(line.split()) for line in self.output.splitlines())
        for line in filter(str.strip, body.splitlines()):
            pattern = ".*".join(re.escape(" ".join(part.split())) for part in line.split("..."))
            assert line.strip() == "..." or any(re.fullmatch(pattern, each) for each in printed), (
                f"'{line}' is not in:\n{self.output}"
            )


@pytest.fixture
def reader(tunescan, tmp_path, monkeypatch, capsys, packages):
    (tmp_path / "configs").symlink_to(SOURCE / "configs")
    (tmp_path / "build").symlink_to(tunescan.path.parent)
    plot = tmp_path / "bin" / "tunescan-plot"
    plot.parent.mkdir()
    plot.write_text(f'#!/bin/sh\nexec "{sys.executable}" -m tunescan.plot "$@"\n')
    plot.chmod(0o755)
    monkeypatch.setenv("PATH", f"{plot.parent}:{tunescan.path.parent}", prepend=os.pathsep)
    monkeypatch.setenv("PYTHONPATH", str(packages))
    monkeypatch.chdir(tmp_path)
    return Reader(tunescan, capsys)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_reader_can_follow(page, reader, request):
    if re.search(r"tunescan\.(run|Study|normal_form)\(", page.read_text(encoding="utf-8")):
        request.getfixturevalue("with_engine")
    reader.follow(page.read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    links = re.findall(r"\]\((?!\w+:)([^)#]+)[^)]*\)", prose)
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize(
    "page",
    [
        "```sh\nfalse\ntrue\n```",
        "- item\n\n  ```sh\n  false\n  ```",
        "```python\nassert False\n```",
        "```cpp\nint main() { return 1; }\n```",
        "```toml\n[system]\n[scan]\n```",
        "```sh\necho a; echo b\n```\n<!-- output -->\n```text\nb\na\n```",
    ],
)
def test_a_wrong_page_fails(page, reader):
    with pytest.raises(AssertionError):
        reader.follow(page)
