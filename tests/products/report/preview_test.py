"""The preview as a user sees it in a browser. The argument is the program; InChromium or InFirefox may follow."""

import json
import math
import shlex
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from browser import Chromium, Firefox

PROGRAM = Path(sys.argv.pop(1)).resolve()
DATA = Path(__file__).resolve().parents[3] / "data"  # make_parts.c there has the dimensions
DESKTOP, PHONE = (880, 500), (360, 640)
DRUM = [(0, 0), (8, 0), (8, 30), (0, 30)]
CUP = DRUM[:-1]
TUBE = [(5, 0), (8, 0), (8, 30), (5, 30), (5, 18), (5, 12), (5, 0)]


def revolved(outline, sides=48, place=lambda x, y, z: (x, y, z), missing=()):
    """The OBJ text of an outline of radii and heights that is turned about the z axis. Texts can be joined.

    Each pair in `missing` is a step of the outline and a side that are left open.
    """
    lines, numbers = [], {}

    def vertex(ring, side):
        radius, z = outline[ring]
        key = (radius, z, side % sides if radius else 0)
        if key not in numbers:
            angle = 2 * math.pi * key[2] / sides
            numbers[key] = len(numbers)
            lines.append("v {:.9f} {:.9f} {:.9f}".format(*place(radius * math.cos(angle), radius * math.sin(angle), z)))
        return numbers[key]

    for ring in range(len(outline) - 1):
        for side in (side for side in range(sides) if (ring, side) not in missing):
            a, b, c, d = vertex(ring, side), vertex(ring, side + 1), vertex(ring + 1, side + 1), vertex(ring + 1, side)
            triangles = (corners for corners in ((a, b, c), (a, c, d)) if len(set(corners)) == 3)
            lines += ["f {} {} {}".format(*(corner - len(numbers) for corner in corners)) for corners in triangles]
    return "\n".join(lines) + "\n"


def is_cap(colour):
    """Buff, or the darker line of its hatching."""
    red, green, blue = colour
    return red > green > 1.15 * blue and green > 0.9 * red


class InAnyBrowser:
    """What depends on the browser: the picture, the pointer, the keys and the layout."""

    @classmethod
    def setUpClass(cls):
        cls.browser = cls.BROWSER()
        cls.addClassCleanup(cls.browser.close)
        cls.browser.resize(*DESKTOP)

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def tearDown(self):
        self.assertEqual(self.browser.faults(), [])

    def convert(self, *options, code=0):
        line = [PROGRAM, self.mesh, "-o", "part.step", "--report", "-", *options]
        ran = subprocess.run(line, cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertEqual(ran.returncode, code, ran.stderr)
        return json.loads(ran.stdout)

    def show(self, mesh, *options, name="part.obj", code=0, view="solid"):
        """`mesh` is a file, or the text of one."""
        self.mesh = mesh
        if isinstance(mesh, str):
            self.mesh = self.folder / name
            self.mesh.write_text(mesh, encoding="utf-8")
        report = self.convert("--preview", "part.html", *options, code=code)
        self.browser.open(f"{(self.folder / 'part.html').as_uri()}#{view}")
        return report

    def pick(self, *points):
        for point in points:
            self.browser.click(*self.browser.pixel_of(point))

    def colours_of(self, *points):
        return self.browser.colours_at(*map(self.browser.pixel_of, points))

    def rows(self, selector):
        lines = self.browser.text(selector).splitlines()
        return dict(zip(lines[::2], lines[1::2]))

    def measured(self, *points):
        self.pick(*points)
        return self.rows("#measures")

    def grade(self):
        return self.browser.evaluate("document.getElementById('verdict').className")

    def hint(self):
        return self.browser.evaluate("document.getElementById('hint').value")

    def hinted_point(self):
        return [float(number) for number in self.hint().removeprefix("--hint ").split("=")[0].split(",")]

    def test_the_mesh_is_grey_beside_the_coloured_solid(self):
        self.show(revolved(DRUM), view="")
        self.assertIn("Recovered\n", self.browser.text("#verdict"))
        self.assertEqual(self.grade(), "good")
        self.assertEqual(self.browser.text("#types").split(), ["plane", "2", "cylinder", "1"])
        self.assertEqual(self.browser.text("#places"), "")
        columns = [self.browser.middle(caption)[0] for caption in ("#captions p", "#captions p + p")]
        grey, (red, _, blue) = self.browser.colours_at(*((x, 250) for x in columns))
        self.assertLess(max(grey) - min(grey), 30)
        self.assertLess(max(grey), 225)
        self.assertGreater(blue, 2 * red)

    def test_a_click_marks_a_face_and_tells_its_dimensions(self):
        self.show(revolved(DRUM))
        self.pick((8, 0, 15))
        for words in ("cylinder", "Radius\n8 mm", "Diameter\n16 mm", "Length\n30 mm"):
            self.assertIn(words, self.browser.text("#face"))
        [(red, _, blue)] = self.colours_of((0, -8, 15))
        self.assertGreater(red, blue)
        self.pick((20, 10, 15))
        self.assertEqual(self.browser.text("#card"), "")

    def test_the_card_leaves_the_picture_alone_and_can_be_closed(self):
        self.addCleanup(self.browser.resize, *DESKTOP)
        self.show(revolved(DRUM))
        for width, height in (DESKTOP, PHONE):
            self.browser.resize(width, height)
            picture = self.browser.box("canvas")
            self.pick((8, 0, 15), (0, 0, 30))
            card = self.browser.box("#card")
            self.assertEqual(self.browser.box("canvas"), picture)
            self.assertTrue(card["right"] <= picture["left"] or card["top"] >= picture["bottom"] - 0.5)
            self.browser.press("#cut")
            for selector in ("#card", "#close", "#measures", "#views", "#fit", "#cut-flip"):
                box = self.browser.box(selector)
                self.assertTrue(0 <= box["left"] < box["right"] <= width and box["bottom"] <= height + 0.5, selector)
            self.browser.key("c")
            self.browser.press("#close")
            self.assertEqual(self.browser.text("#card"), "")
            self.assertIn("Recovered", self.browser.text("#verdict"))

    def test_a_drag_turns_the_part(self):
        self.show(revolved(DRUM))
        x, y = self.browser.middle("canvas")
        self.browser.drag(x, y, 0, 200)
        self.assertEqual(self.browser.text("#card"), "")
        self.browser.click(x, y)
        self.assertIn("plane", self.browser.text("#face-title"))
        self.assertEqual(self.hinted_point()[2], 30)

    def test_keys_work_without_a_click(self):
        self.show(revolved(DRUM))

        def shift_by(key, shift=False):
            before = self.browser.pixel_of((0, 0, 30))
            self.browser.key(key, shift)
            return [round(now - then) for now, then in zip(self.browser.pixel_of((0, 0, 30)), before)]

        self.assertEqual(shift_by("ArrowLeft", shift=True), [-30, 0])
        self.assertEqual(shift_by("f"), [30, 0])
        self.assertGreater(shift_by("ArrowDown")[1], 10)
        self.assertGreater(shift_by("-")[1], 10)
        self.pick((0, 0, 30))
        self.browser.key("Escape")
        self.assertEqual(self.browser.text("#card"), "")

    def test_two_faces_tell_their_distance_or_angle(self):
        self.show(DATA / "bracket.stl")
        end, upright, top, bore, screw = (60, 4, 15), (8, 36, 25), (30, 4, 30), (7, 33, 15), (39, 1, 15)
        self.assertEqual(self.measured(end, upright), {"Plane to plane": "52 mm"})
        self.assertEqual(self.measured(top), {"Angle": "90°"})
        self.assertEqual(self.measured(bore), {"Axis to plane": "15 mm", "Wall": "10 mm", "Far sides": "20 mm"})
        self.browser.await_picture()
        self.assertEqual(self.browser.evaluate("document.getElementById('marks').textContent"), "15 mm")
        self.assertEqual(self.measured(screw), {"Angle": "90°", "Axis to axis": "they meet"})

    def test_a_cut_shows_material_and_what_lies_inside(self):
        self.show(revolved(TUBE))
        self.browser.key("c")
        wall, bore = self.colours_of((6.5, 0, 15), (0, 5, 15))
        self.assertTrue(is_cap(wall), wall)
        self.assertGreater(bore[2], 2 * bore[0])
        self.pick((0, 5, 15))
        self.assertIn("Diameter\n10 mm", self.browser.text("#face"))
        self.pick((6.5, 0, 15))
        self.assertEqual(self.browser.text("#card"), "")
        self.browser.press("[data-across=Z]")
        self.browser.evaluate("(e => { e.value = 4; e.dispatchEvent(new Event('input')); })(window['cut-level'])")
        self.assertEqual([*map(is_cap, self.colours_of((6.5, 0, 4), (0, 0, 4), (6.5, 0, 15)))], [True, False, False])
        self.browser.press("#cut-flip")
        self.pick((0, -8, 20))
        self.assertIn("Diameter\n16 mm", self.browser.text("#face"))

    def test_a_line_of_the_hole_table_goes_to_its_hole(self):
        self.show(DATA / "bracket.stl")
        self.assertEqual((self.rows("#part")["Size"], self.rows("#part")["Wall"]), ("60 × 40 × 30 mm", "8 mm"))
        self.assertIn("Ø6 through, countersink Ø12\u00a0×\u00a090°", self.browser.text("#holes li"))
        self.assertIn("at 42, 8, 15", self.browser.text("#holes li"))
        countersink = (42, 6.5, 10.5)  # which faces away at first
        self.browser.press("#holes button")
        self.assertLess(math.dist(self.browser.pixel_of((42, 8, 15)), self.browser.middle("canvas")), 1)
        [(red, green, _)] = self.colours_of(countersink)
        self.assertGreater(red, 1.5 * green)
        self.browser.key("c")
        self.browser.press("#holes li + li button")
        self.assertEqual([*map(is_cap, self.colours_of((4, 28, 22), (4, 28, 15)))], [True, False])

    def test_an_opening_in_a_bore_is_laid_bare_and_singled_out(self):
        inner, outer = [(4, side) for side in range(42, 48)], [(1, 20), (1, 21)]
        self.show(revolved(TUBE, missing=inner + outer), code=3)
        self.browser.press("#places li + li button")
        rim, beside, wall = self.colours_of((5, 0, 15), (4.9, 1, 15), (5, 0, 19.5))
        self.assertEqual(rim, [230, 0, 126])
        self.assertGreater(min(beside[2], wall[2]), 170)  # the lit side of the bore, not the dark back of a face
        self.pick((4.9, 1, 15))
        self.assertIn("concave", self.browser.text("#face"))
        self.browser.press("#places button")
        self.assertEqual(self.browser.text("#cutter"), "")

    def test_names_stay_text(self):
        name = "<img src=x onerror=document.title=1> & \"é' <!--<script>.obj"
        body = "</script><script>document.title=2</script><b>"
        lid = revolved(DRUM, place=lambda x, y, z: (x / 4, y / 4, z / 30 + 31))
        self.show(f"o {body}\n{revolved(DRUM)}o lid\n{lid}", name=name)
        self.pick((8, 0, 15))
        self.assertEqual(self.browser.text("#name"), name)
        self.assertIn(body, self.browser.text("#face"))
        self.assertEqual(self.browser.evaluate("[document.title, document.images.length]"), [f"{name} – mesh2brep", 0])

    def test_the_map_shows_where_the_mesh_leaves_the_solid(self):
        def swollen(x, y, z):
            grown = 1 + (0.04 if 12 < z < 26 else 0) / 8
            return x * grown, y * grown, z

        outline = [(0, 0), *((8, z) for z in range(0, 61, 2)), (0, 60)]
        options = ["--tolerance", "0.05", "--set", "scan.mode=never"]
        report = self.show(revolved(outline, place=swollen), *options)
        self.assertEqual(report["faces"]["cylinder"], 1)
        self.browser.press("[data-view=deviation]")
        self.assertIn("+0.05 mm", self.browser.text("#legend"))
        outside, on = self.colours_of((5, -6.2, 19), (5, -6.2, 40))
        self.assertGreater(outside[0], outside[2] + 50)
        self.assertLess(max(on) - min(on), 30)

    def test_zebra_stripes_go_straight_along_a_face_and_break_at_a_kink(self):
        self.show(revolved([(0, 0), (8, 0), (8, 15), (8 - 15 * math.tan(math.radians(5)), 30), (0, 30)]), view="zebra")
        x, y = self.browser.pixel_of((4.65, -6.51, 15))
        colours = self.browser.colours_at(*((x, y + step) for step in (-60, -30, 30, 60)))
        self.assertIn([max(colour) > 110 for colour in colours], ([True] * 2 + [False] * 2, [False] * 2 + [True] * 2))


class InChromium(InAnyBrowser, unittest.TestCase):
    BROWSER = Chromium


class InFirefox(InAnyBrowser, unittest.TestCase):
    """With the words and figures, for which one browser is enough. This one draws faster without a graphics card."""

    BROWSER = Firefox

    def test_axes_are_measured_in_any_pose(self):
        def tilted(x, y, z):
            return x + 500, 0.96 * y - 0.28 * z, 0.28 * y + 0.96 * z

        def thin(x, y, z):
            return x / 4 + 16, y / 4 + 12, z

        def lying(x, y, z):
            return z - 15, y / 4, x / 4 + 40

        pins = [revolved(DRUM, place=lambda *point, pin=pin: tilted(*pin(*point))) for pin in (thin, lying)]
        self.show("".join([revolved(TUBE, place=tilted), *pins]))
        bore, outside, pin, bar = (tilted(*point) for point in ((-3, 4, 28), (0, -8, 15), (16, 10, 25), (9, -2, 40)))
        self.assertEqual(self.measured(bore, outside), {"Wall": "3 mm", "Axis to axis": "coaxial"})
        offsets = {"ΔX": "16 mm", "ΔY": "11.52 mm", "ΔZ": "3.36 mm"}
        self.assertEqual(self.measured(pin), {"Axis to axis": "20 mm", "Gap": "10 mm", "Far sides": "30 mm", **offsets})
        skew = self.measured(bar)
        self.assertEqual((skew["Angle"], skew["Axis to axis"]), ("90°", "12 mm"))

    def test_only_the_sides_that_a_face_has_are_measured(self):
        self.show(DATA / "ball-stud.stl")
        shoulder, ball = (10, 0, 6), (0, 0, 32)
        self.assertEqual(self.measured(shoulder, ball), {"Centre to plane": "18 mm", "Far sides": "26 mm"})

    def test_planes_tell_the_angle_of_their_corner(self):
        self.show(revolved(DRUM, sides=6))
        self.assertEqual(self.measured((0, -6.9, 5), (6, -3.4, 5)), {"Angle": "120°", "Supplement": "60°"})

    def test_a_slight_draft_is_not_taken_for_parallel(self):
        step = [(0, 0), (8, 0), (8, 10), (4, 10), (4, 15), (0, 15)]
        draft = math.tan(math.radians(1))
        self.show(revolved(step, place=lambda x, y, z: (x, y, z + draft * x * (z == 15))))
        rows = self.measured((6, 0, 10), (0, 0, 15))
        self.assertEqual((rows["Angle"], rows["Supplement"]), ("179°", "1°"))
        self.assertIn("not quite parallel", self.browser.text("#pair"))

    def test_the_differences_from_a_reference_are_listed(self):
        report = self.show(DATA / "bracket.stl", "--units", "cm", "--expect", DATA / "expected.json", code=3)
        listed = self.browser.text("#differences").lower()
        self.assertEqual(listed.split(), " ".join(f"{line}." for line in report["differences"]).split())

    def test_a_face_tells_the_feature_and_the_parameters_that_make_it(self):
        self.show(revolved(DRUM), "--history", "part.json")
        self.browser.click(*self.browser.middle("canvas"))
        self.assertIn("Feature\nextrude1\nParameters\ndiameter = 16", self.browser.text("#face"))

    def test_the_hint_of_an_aligned_part_points_at_the_input(self):
        self.show(revolved(DRUM, place=lambda x, y, z: (z + 100, x - 200, y + 300)), "--align")
        self.browser.click(*self.browser.middle("canvas"))
        self.browser.evaluate("(e => { e.value = 'facets'; e.dispatchEvent(new Event('change')); })(kind)")
        x, y, z = self.hinted_point()
        self.assertAlmostEqual(math.hypot(y + 200, z - 300), 8, delta=0.02)
        self.assertTrue(100 < x < 130)
        self.assertEqual(self.convert("--align", *shlex.split(self.hint()))["faces"]["facet"], 48)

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
        x, y = self.browser.middle("canvas")
        self.browser.press("#farthest button")
        self.assertIn("+0.04 mm", self.browser.text("#legend"))
        self.browser.click(x, y)
        self.assertLess(math.dist(self.hinted_point(), (8, 0, 44)), 0.2)

    def test_facets_can_be_jumped_to(self):
        self.show(revolved([*CUP, (2, 30), (2, 31), (0, 31)]), "--hint", "2,0,30.5=facets")
        self.assertIn("Approximated\nFacets stand in", self.browser.text("#verdict"))
        self.assertIn("Export a finer mesh", self.browser.text("#places"))
        x, y = self.browser.middle("canvas")
        self.browser.press("#places button")
        self.browser.click(x, y)
        self.assertLess(math.dist(self.hinted_point(), (0, 0, 30.5)), 2.2)

    def test_a_large_mesh_is_coarser_while_it_moves(self):
        report = self.show(revolved([(0, 0), *((8, ring / 50) for ring in range(1601)), (0, 32)]))
        self.assertLess(self.browser.ask_page("state.renderer.mesh.coarse.count / 3"), report["triangles"] / 4)
        self.browser.ask_page("state.moving = true")
        self.browser.press("[data-view=mesh]")
        self.assertLess(max(*self.colours_of((8, 0, 16))), 225)

    def test_the_same_input_gives_the_same_page(self):
        self.show(revolved(DRUM))
        self.convert("--preview", "again.html", "-v", "-j", "2")
        self.assertEqual((self.folder / "again.html").read_bytes(), (self.folder / "part.html").read_bytes())


if __name__ == "__main__":
    unittest.main()
