"""usage: histories.py PROGRAM FREECAD FOLDER

Times the history of each STL in a folder. Unless FREECAD is empty, it runs the macro of each history that imports
nothing, and compares its volume with the replay's: as found, and with the first parameter a twentieth larger."""

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EDIT = Path(__file__).resolve().parents[1] / "products/feature/write/freecad_edit.py"
SAME_VOLUME = 1e-4
FREECAD_PATIENCE = "60"  # seconds


def report_of(program, folder, *options):
    line = [program, *options, "-o", "part.step", "--force", "--report", "-"]
    return json.loads(subprocess.run(line, cwd=folder, capture_output=True, text=True, check=False).stdout)


def freecad_agrees(program, freecad, folder, parameters):
    changes = [f"{name}={value * 1.05}" for name, value in parameters.items() if not name.endswith("count")][:1]
    edits = [[], *(["--param", change] for change in changes)]
    volumes = [report_of(program, folder, "--replay", "part.json", *edit).get("volume", 0) for edit in edits]
    facts = Path(folder, "facts")
    facts.touch()
    environment = os.environ | {"MACRO": "part.FCMacro", "CHANGE": "".join(changes), "FACTS": "facts"}
    line = ["timeout", FREECAD_PATIENCE, freecad, EDIT]
    subprocess.run(line, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    built = [json.loads(line) for line in facts.read_text().splitlines()]
    return len(built) == 2 and all(
        not each["failed"] and math.isclose(each["volume"], volume, rel_tol=SAME_VOLUME)
        for each, volume in zip(built, volumes)
    )


def main(program, freecad, meshes):
    print(f"{'history of':40} {'seconds':>8} {'features':>8} {'sizes':>6} {'held':>5} {'area':>5}  FreeCAD")
    agreed = []
    for mesh in sorted(Path(meshes).resolve().glob("*.stl")):
        with tempfile.TemporaryDirectory() as folder:
            start = time.perf_counter()
            history = report_of(program, folder, mesh, "--history", "part.json", "--script", "part.FCMacro").get(
                "history"
            )
            seconds, verdict = time.perf_counter() - start, "-"
            if not history:
                continue
            if freecad and history["parametric"] == 1:
                agreed.append(freecad_agrees(program, freecad, folder, history["parameters"]))
                verdict = "agrees" if agreed[-1] else "differs"
        counts = f"{history['features']:8} {len(history['parameters']):6} {len(history['held']):5}"
        print(f"{mesh.name[:40]:40} {seconds:8.2f} {counts} {history['parametric']:5.0%}  {verdict}", flush=True)
    if agreed:
        print(f"FreeCAD agrees on {sum(agreed)} of {len(agreed)}")


main(str(Path(sys.argv[1]).resolve()), *sys.argv[2:])
