"""The preview as a user sees it in a browser. The argument is the program."""

import json
import math
import shlex
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from browser import Browser

PROGRAM = Path(sys.argv.pop(1)).resolve()
DRUM = [(0, 0), (8, 0), (8, 30), (0, 30)]
CUP = DRUM[:-1]


def revolved(outline, sides=48, place=lambda x, y, z: (x, y, z)):
    """The OBJ text of an outline of radii and heights that is turned about the z axis."""
    lines, numbers = [], {}

    def vertex(ring, side):
        radius, z = outline[ring]
        key = (ring, side % sides if radius else 0)
        if key not in numbers:
            angle = 2 * math.pi * key[1] / sides
            numbers[key] = len(numbers) + 1
            lines.append("v {:.9f} {:.9f} {:.9f}".format(*place(radius * math.cos(angle), radius * math.sin(angle), z)))
        return numbers[key]

    for ring in range(len(outline) - 1):
        for side in range(sides):
            a, b, c, d = vertex(ring, side), vertex(ring, side + 1), vertex(ring + 1, side + 1), vertex(ring + 1, side)
            lines += ["f {} {} {}".format(*corners) for corners in ((a, b, c), (a, c, d)) if len(set(corners)) == 3]
    return "\n".join(lines) + "\n"


class Preview(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser(1000, 600)
        cls.addClassCleanup(cls.browser.close)

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def tearDown(self):
        """No page has a fault, or asks for anything but itself."""
        self.assertEqual(self.browser.happened("Runtime.exceptionThrown"), [])
        entries = [event["entry"] for event in self.browser.happened("Log.entryAdded")]
        self.assertEqual([e for e in entries if e["level"] == "error" or "INVALID" in e["text"]], [])
        self.assertEqual(len(self.browser.happened("Network.requestWillBeSent")), 1)

    def convert(self, *options, code=0):
        line = [PROGRAM, self.mesh, "-o", "part.step", "--report", "-", *options]
        ran = subprocess.run(line, cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertEqual(ran.returncode, code, ran.stderr)
        return json.loads(ran.stdout)

    def show(self, text, *options, name="part.obj", code=0):
        self.mesh = self.folder / name
        self.mesh.write_text(text, encoding="utf-8")
        report = self.convert("--preview", "part.html", *options, code=code)
        self.browser.open((self.folder / "part.html").as_uri())
        return report

    def press(self, selector):
        self.browser.click(*self.browser.middle(selector))

    def middle_of(self, view):
        self.press(f"[data-view={view}]")
        return self.browser.middle("canvas")

    def grade(self):
        return self.browser.evaluate("document.getElementById('verdict').className")

    def hint(self):
        return self.browser.evaluate("document.getElementById('hint').value")

    def hinted_point(self):
        return [float(number) for number in self.hint().removeprefix("--hint ").split("=")[0].split(",")]

    def test_the_mesh_is_grey_beside_the_coloured_solid(self):
        self.show(revolved(DRUM))
        self.assertIn("Recovered\n", self.browser.text("#verdict"))
        self.assertEqual(self.grade(), "good")
        self.assertEqual(self.browser.text("#types").split(), ["plane", "2", "cylinder", "1"])
        self.assertEqual(self.browser.text("#places"), "")
        grey = self.browser.colour_at(*self.browser.middle("#captions p")[:1], 300)
        self.assertLess(max(grey) - min(grey), 30)
        self.assertLess(max(grey), 225)
        red, _, blue = self.browser.colour_at(*self.browser.middle("#captions p + p")[:1], 300)
        self.assertGreater(blue, 2 * red)

    def test_a_click_marks_a_face_and_tells_its_dimensions(self):
        self.show(revolved(DRUM))
        x, y = self.middle_of("solid")
        self.browser.click(x, y)
        for words in ("cylinder", "Radius\n8 mm", "Diameter\n16 mm", "Length\n30 mm"):
            self.assertIn(words, self.browser.text("#face"))
        red, _, blue = self.browser.colour_at(x - 60, y)
        self.assertGreater(red, blue)
        self.browser.click(x - 300, y)
        self.assertEqual(self.browser.text("#face"), "")

    def test_a_face_tells_the_feature_and_the_parameters_that_make_it(self):
        self.show(revolved(DRUM), "--history", "part.json")
        self.browser.click(*self.middle_of("solid"))
        self.assertIn("Feature\nextrude1\nParameters\ndiameter = 16", self.browser.text("#face"))

    def test_a_drag_turns_the_part(self):
        self.show(revolved(DRUM))
        x, y = self.middle_of("solid")
        self.browser.drag(x, y, 0, 200)
        self.assertEqual(self.browser.text("#face"), "")
        self.browser.click(x, y)
        self.assertIn("plane", self.browser.text("#face-title"))
        self.assertEqual(self.hinted_point()[2], 30)

    def test_the_hint_of_an_aligned_part_points_at_the_input(self):
        self.show(revolved(DRUM, place=lambda x, y, z: (z + 100, x - 200, y + 300)), "--align")
        self.browser.click(*self.middle_of("solid"))
        self.browser.evaluate("(e => { e.value = 'facets'; e.dispatchEvent(new Event('change')); })(kind)")
        x, y, z = self.hinted_point()
        self.assertAlmostEqual(math.hypot(y + 200, z - 300), 8, delta=0.02)
        self.assertTrue(100 < x < 130)
        self.assertEqual(self.convert("--align", *shlex.split(self.hint()))["faces"]["facet"], 48)

    def test_names_stay_text(self):
        name = "<img src=x onerror=document.title=1> & \"é' <!--<script>.obj"
        body = "</script><script>document.title=2</script><b>"
        other = revolved(DRUM, place=lambda x, y, z: (x / 4, y / 4, z / 30 + 31)).splitlines()
        first = revolved(DRUM)
        count = first.count("v ")
        moved = [" ".join(["f", *(str(int(n) + count) for n in o.split()[1:])]) if o[0] == "f" else o for o in other]
        self.show(f"o {body}\n{first}o lid\n" + "\n".join(moved) + "\n", name=name)
        self.browser.click(*self.middle_of("solid"))
        self.assertEqual(self.browser.text("#name"), name)
        self.assertIn(body, self.browser.text("#face"))
        self.assertEqual(self.browser.evaluate("[document.title, document.images.length]"), [f"{name} – mesh2brep", 0])

    def test_an_opening_is_listed(self):
        self.show(revolved(CUP), code=3)
        self.assertIn("Recovered, but not a closed solid", self.browser.text("#verdict"))
        self.assertIn("Opening\na rim of 50.23 mm", self.browser.text("#places"))

    def test_a_failed_hint_on_an_open_mesh_is_told(self):
        self.show(revolved(CUP), "--allow-open", "--hint", "2,0,0=sphere", code=3)
        self.assertIn("2,0,0=sphere", self.browser.text("#verdict"))
        self.assertIn("open in 1 place", self.browser.text("#verdict"))

    def test_a_gap_that_strict_refuses_is_never_green(self):
        options = ["--set", "check.strict_gap=0"]
        tilted = revolved(DRUM, place=lambda x, y, z: (x, 0.8 * y - 0.6 * z, 0.6 * y + 0.8 * z))
        self.show(tilted, *options, "--strict", code=3)
        self.assertIn("Approximated, but not what was asked for", self.browser.text("#verdict"))
        self.assertIn("gap", self.browser.text("#places"))
        self.assertEqual(self.grade(), "bad")

    def test_the_farthest_vertex_is_one_click_away(self):
        def dented(x, y, z):
            return (x + 0.04, y, z) if (x, z) == (8, 44) else (x, y, z)

        outline = [(0, 0), *((8, z) for z in range(0, 61, 2)), (0, 60)]
        report = self.show(revolved(outline, place=dented), "--tolerance", "0.03", "--set", "scan.mode=never")
        self.assertAlmostEqual(report["max_deviation"], 0.04, delta=0.001)
        self.assertEqual(self.grade(), "check")
        x, y = self.middle_of("solid")
        self.press("#farthest button")
        self.assertIn("+0.04 mm", self.browser.text("#legend"))
        self.browser.click(x, y)
        self.assertLess(math.dist(self.hinted_point(), (8, 0, 44)), 0.2)

    def test_facets_can_be_jumped_to(self):
        self.show(revolved([*CUP, (2, 30), (2, 31), (0, 31)]), "--hint", "2,0,30.5=facets")
        self.assertIn("Approximated\nFacets stand in", self.browser.text("#verdict"))
        self.assertIn("Export a finer mesh", self.browser.text("#places"))
        x, y = self.middle_of("solid")
        self.press("#places button")
        self.browser.click(x, y)
        self.assertLess(math.dist(self.hinted_point(), (0, 0, 30.5)), 2.2)

    def test_the_map_shows_where_the_mesh_leaves_the_solid(self):
        def swollen(x, y, z):
            grown = 1 + (0.04 if 12 < z < 26 else 0) / 8
            return x * grown, y * grown, z

        outline = [(0, 0), *((8, z) for z in range(0, 61, 2)), (0, 60)]
        options = ["--tolerance", "0.05", "--set", "scan.mode=never"]
        report = self.show(revolved(outline, place=swollen), *options)
        self.assertEqual(report["faces"]["cylinder"], 1)
        x, y = self.middle_of("deviation")
        self.assertIn("+0.05 mm", self.browser.text("#legend"))
        outside, on = self.browser.colour_at(x, y + 115), self.browser.colour_at(x, y - 50)
        self.assertGreater(outside[0], outside[2] + 50)
        self.assertLess(max(on) - min(on), 30)

    def stripes_along_side(self, bend):
        """The shades in a column just below and just above the edge between a cylinder and a cone."""
        outline = [(0, 0), (8, 0), (8, 15), (8 - 15 * math.tan(math.radians(bend)), 30), (0, 30)]
        self.show(revolved(outline))
        x, y = self.middle_of("zebra")
        return {max(self.browser.colour_at(x, y + step)) > 110 for step in range(-60, 61, 30)}

    def test_zebra_stripes_break_at_a_kink(self):
        self.assertEqual(len(self.stripes_along_side(5)), 2)

    def test_zebra_stripes_go_straight_on_along_one_face(self):
        self.assertEqual(len(self.stripes_along_side(0)), 1)

    def test_a_large_mesh_is_coarser_while_it_moves(self):
        report = self.show(revolved([(0, 0), *((8, ring / 50) for ring in range(1601)), (0, 32)]))
        self.assertLess(self.browser.evaluate("state.renderer.mesh.coarse.count / 3"), report["triangles"] / 4)
        self.browser.evaluate("state.moving = true; redraw()")
        self.assertLess(max(self.browser.colour_at(*self.middle_of("mesh"))), 225)

    def test_the_same_input_gives_the_same_page(self):
        self.show(revolved(DRUM))
        self.convert("--preview", "again.html", "-v", "-j", "2")
        self.assertEqual((self.folder / "again.html").read_bytes(), (self.folder / "part.html").read_bytes())


if __name__ == "__main__":
    unittest.main()
