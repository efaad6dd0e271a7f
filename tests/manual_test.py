"""Follows the manual as a newcomer would. The arguments are the program, and pages if not all are to be tried.

Each page gets one shell, in a folder that holds data/, build/mesh2brep and the reader's own files. On a page,

- each command of an `sh` block must exit with 0, or with N if its comment says "exits with N";
- a `text` block right after it is what the block prints, where `...` stands for anything;
- a block with a file name after its language, such as `json shop.json`, is a file that the reader saves;
- the options of mesh2brep and the project's paths that are named must exist, and so must the targets of links.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = Path(sys.argv[1]).resolve()
PAGES = [Path(name).resolve() for name in sys.argv[2:]] or [*ROOT.glob("*.md"), *ROOT.glob("d*/*.md")]

# What the manual calls the reader's own files, and the samples that stand in for them.
READERS_FILES = {
    "part.stl": "bracket.stl",
    "meshes/bracket.stl": "bracket.stl",
    "meshes/ball-stud.stl": "ball-stud.stl",
}

# A command that matches one of these is not run, for the reason beside it.
EXEMPT = {
    r"^(sudo |src/scripts/(quickstart|install-packages)\b|micromamba )": "It installs software.",
    r"^(cmake |src/scripts/build )": "It builds the project, which was done before this test.",
    r"^(tests/run|\.ci/run)\b|\bbuild/tests/\w+_test\b": "It runs the tests, of which this is one.",
    r"^(FREECAD= )?src/scripts/benchmark\b": "The benchmark takes minutes, and builds its own programs.",
    r"\bparallel .*(-S|--sshlogin\w*) |\b(ssh|srun|sbatch) ": "It needs other hosts, or a cluster.",
    r" /mnt/c/": "It reads a drive of Windows.",
}

# Any other command must start with one of these. So a new one that would change the machine is refused, and not run.
HARMLESS = re.compile(
    r"(build/)?mesh2brep |(awk|cat|ccx|cd|cp|echo|grep|gmsh|head|jq|ls|make|mkdir|parallel|xz)\b"
    r"|\.\./src/scripts/frd-to-obj "
)


@dataclass
class Command:
    line: int
    text: str

    @property
    def status(self):
        said = re.search(r"#.*\bexits with (\d)", self.text)
        return int(said[1]) if said else 0

    @property
    def exempt(self):
        return any(re.search(pattern, self.text) for pattern in EXEMPT)


def output_of(*command):
    return subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout


@cache
def parsed(page):
    return ElementTree.fromstring(output_of("cmark-gfm", "--to", "xml", "--sourcepos", "--extension", "table", page))


def nodes(page, *kinds):
    return [node for node in parsed(page).iter() if node.tag.partition("}")[2] in kinds]


def line_of(node):
    return int(node.get("sourcepos", "0").partition(":")[0])


def is_whole(command):
    """Whether bash would run it, and not ask for another line."""
    checked = subprocess.run(["bash", "-nc", command], capture_output=True, check=False)
    return checked.returncode == 0 and not command.endswith("\\\n")


def commands_of(block):
    commands, text = [], ""
    for line, words in enumerate(block.text.splitlines(keepends=True), line_of(block) + 1):
        text += words
        if is_whole(text):
            commands.append(Command(line, text.strip()))
            text = ""
    return [command for command in [*commands, Command(line, text.strip())] if command.text[:1] not in ("", "#")]


def anchors(page):
    """As GitHub makes them."""
    titles = ("".join(word.text for word in heading.iter() if not len(word)) for heading in nodes(page, "heading"))
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def broken_links(page):
    for link in nodes(page, "link", "image"):
        address = link.get("destination")
        path, _, anchor = address.partition("#")
        target = page.parent / path if path else page
        if "://" not in address and (not target.exists() or anchor and anchor not in anchors(target)):
            yield line_of(link), f"the link to {address} leads nowhere"


def options_in(text):
    return set(re.findall(r"(?<![^\s,])--?[a-z][a-z-]*", text))


def unknown_names(page):
    """An option that stands alone may also be one of another program that the page calls."""
    known = options_in(output_of(PROGRAM, "--help"))
    called = options_in(" ".join(block.text for block in nodes(page, "code_block")))
    for node in nodes(page, "code_block", "code"):
        calls = re.findall(r"(?<![^\s/'\"])mesh2brep ([^|;&#\n]*)", node.text.replace("\\\n", " "))
        alone = options_in(node.text) - called if node.text.startswith("--") else set()
        for option in (options_in(" ".join(calls)) | alone) - known:
            yield line_of(node), f"mesh2brep has no option {option}"
        for path in re.findall(r"(?<!\S)(?:src|tests|data|include|\.ci)/[\w./-]*(?!\S)", node.text):
            if not (ROOT / path).exists():
                yield line_of(node), f"there is no {path}"


def furnish(folder):
    shutil.copytree(ROOT / "data", folder / "data")
    copies = {name: ROOT / "data" / sample for name, sample in READERS_FILES.items()}
    for name, source in {**copies, "src/scripts/frd-to-obj": ROOT / "src/scripts/frd-to-obj"}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source, folder / name)
    (folder / "build").mkdir()
    (folder / "build/mesh2brep").symlink_to(PROGRAM)


def run_in_one_shell(commands):
    """The exit code of each command, and what it printed."""
    with tempfile.TemporaryDirectory() as scratch:
        home, logs = Path(scratch, "home"), Path(scratch)
        furnish(home)
        script = "".join(
            f'{{ {command.text}\n}} >"$0/{n}.out" 2>&1; echo $? >"$0/{n}.status"\n'
            for n, command in enumerate(commands)
        )
        path = os.pathsep.join([str(home / "build"), os.environ["PATH"]])
        subprocess.run(
            ["bash", "-o", "pipefail", "-c", script, logs],
            cwd=home,
            env={**os.environ, "HOME": str(home), "PATH": path},
            stdin=subprocess.DEVNULL,
            check=True,
        )
        return [
            (int((logs / f"{n}.status").read_text()), (logs / f"{n}.out").read_text("utf-8", "replace"))
            for n in range(len(commands))
        ]


def failed_examples(page):
    steps = []
    for block in nodes(page, "code_block"):
        language, _, name = block.get("info", "").partition(" ")
        if name:
            steps.append((block, Command(line_of(block), f"echo -n {shlex.quote(block.text)} >{shlex.quote(name)}")))
        elif language == "sh":
            steps += [(block, command) for command in commands_of(block) if not command.exempt]
        elif language in ("bash", "shell", "console"):
            yield line_of(block), "commands belong in an `sh` block"
    strange = [command for _, command in steps if not HARMLESS.match(command.text)]
    for command in strange:
        yield command.line, f"`{command.text}` is neither harmless nor exempt; see {Path(__file__).name}"
    if strange or not steps:
        return
    printed = {}
    for (block, command), (status, output) in zip(steps, run_in_one_shell([command for _, command in steps])):
        printed[block] = printed.get(block, "") + output
        if status != command.status:
            yield command.line, f"`{command.text}` exits with {status}, not {command.status}:\n{output[-1000:]}"
    for block, shown in pairwise(parsed(page)):
        if block in printed and shown.get("info") == "text":
            pattern = ".*".join(map(re.escape, shown.text.split("...")))
            if not re.fullmatch(pattern, printed[block], re.DOTALL):
                yield line_of(shown), f"the commands print this instead:\n{printed[block]}"


def faults_of(page):
    return sorted([*broken_links(page), *unknown_names(page), *failed_examples(page)])


class Manual(unittest.TestCase):
    def test_each_page_holds(self):
        faults = [f"{page.name}:{line}: {fault}" for page in PAGES for line, fault in faults_of(page)]
        if faults:
            self.fail("\n" + "\n".join(faults))

    def test_each_kind_of_fault_is_noticed(self):
        cases = {
            "# A `b`, c\n[here](#a-b-c) [gone](#a)": "the link to #a leads nowhere",
            "![gone](gone.png)": "the link to gone.png leads nowhere",
            "`--force` or `--fierce`": "no option --fierce",
            "`src/scripts/gone`": "there is no src/scripts/gone",
            "```sh\nparallel -S host mesh2brep -q \\\n  --fierce {} ::: a.stl\n```": "no option --fierce",
            "```sh\nmesh2brep part.stl -o cad/part.step | cat\n```": "exits with 1, not 0",
            "```sh\nmesh2brep --version   # exits with 2\n```": "exits with 0, not 2",
            "```sh\nrm part.stl\n```": "neither harmless nor exempt",
            "```console\n$ ls\n```": "belong in an `sh` block",
            "```json a.json\n[1]\n```\n```sh\ncat a.json\n```\n```text\n[2...\n```": "print this instead:\n[1]\n",
        }
        for text, expected in cases.items():
            with self.subTest(text), tempfile.TemporaryDirectory() as folder:
                page = Path(folder, "page.md")
                page.write_text(text)
                [(_, fault)] = faults_of(page)
                self.assertIn(expected, fault)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
