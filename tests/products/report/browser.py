"""Headless browsers on local files. Updates, telemetry and the look-up of names are turned off in both.

Chromium still asks the system whether it has a route to the IPv6 internet, by connecting a socket to a public address.
"""

import base64
import fcntl
import json
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path


class Browser:
    """What a user does and sees. A subclass speaks one browser's protocol."""

    def ask_page(self, expression):
        """Unlike evaluate, this sees the names that the page's scripts declare."""
        source = json.dumps(f"window.answer = {expression}")
        script = f"Object.assign(document.createElement('script'), {{text: {source}}})"
        return self.evaluate(f"(document.head.append({script}), window.answer)")

    def text(self, selector):
        """What the user can read there: nothing, if the element is hidden."""
        return self.evaluate(f"(e => e.checkVisibility() ? e.innerText : '')(document.querySelector({selector!r}))")

    def box(self, selector):
        return self.evaluate(f"document.querySelector({selector!r}).getBoundingClientRect().toJSON()")

    def middle(self, selector):
        box = self.box(selector)
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def click(self, x, y):
        self.stroke([(x, y)])

    def press(self, selector):
        self.evaluate(f"document.querySelector({selector!r}).scrollIntoView({{block: 'nearest'}})")
        self.click(*self.middle(selector))

    def pixel_of(self, point):
        """Where the preview draws a point of the part, in its first pane."""
        place = f"camera.pixelOf(panes()[0], inScene({list(point)}))"
        return self.ask_page(f"(([x, y], box) => [box.x + x, box.y + y])({place}, canvas.getBoundingClientRect())")

    def drag(self, x, y, right, down):
        self.stroke([(x, y), (x + right, y + down)])

    def await_picture(self):
        self.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def screenshot(self):
        """As PNG."""
        self.await_picture()
        return base64.b64decode(self.capture())

    def colours_at(self, *pixels):
        """Of the screen. The browser itself decodes the picture."""
        return self.evaluate(
            f"""(async () => {{
            const bytes = Uint8Array.from(atob("{base64.b64encode(self.screenshot()).decode()}"), c => c.charCodeAt(0));
            const picture = await createImageBitmap(new Blob([bytes]));
            const context = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
            context.drawImage(picture, 0, 0);
            return {json.dumps(pixels)}.map(([x, y]) => [...context.getImageData(x, y, 1, 1).data].slice(0, 3));
        }})()"""
        )


class Chromium(Browser):
    """Through its DevTools pipe."""

    FLAGS = (
        "--headless",
        "--remote-debugging-pipe",
        "--use-angle=swiftshader",  # WebGL without a graphics card
        "--enable-unsafe-swiftshader",
        "--disable-gpu-compositing",  # which would be slow without one
        "--disable-dev-shm-usage",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-breakpad",
        "--disable-domain-reliability",
        "--disable-features=NetworkTimeServiceQuerying,OptimizationHints,OptimizationGuideModelDownloading",
        "--host-resolver-rules=MAP * ^NOTFOUND",  # for what no flag turns off
        "about:blank",  # in place of a home page
    )
    COMMANDS, ANSWERS = 3, 4  # the descriptors that it uses

    def __init__(self):
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        (its_input, commands), (answers, its_output) = os.pipe(), os.pipe()
        line = [shutil.which("chromium") or "chromium-browser", *self.FLAGS, f"--user-data-dir={self.profile.name}"]
        line += ["--no-sandbox"] if os.geteuid() == 0 else []  # it does not start as root otherwise
        # Copies, as a pipe may itself have one of the numbers that Chromium wants.
        ends = [fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, self.ANSWERS + 1) for end in (its_input, its_output)]
        actions = [(os.POSIX_SPAWN_DUP2, ends[0], self.COMMANDS), (os.POSIX_SPAWN_DUP2, ends[1], self.ANSWERS)]
        actions += [(os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0)]
        self.process = os.posix_spawnp(line[0], line, os.environ, file_actions=actions)
        for end in (its_input, its_output, *ends):
            os.close(end)
        self.commands, self.answers = os.fdopen(commands, "wb"), os.fdopen(answers, "rb", buffering=0)
        self.unread, self.events, self.calls, self.session = b"", [], 0, {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")

    def close(self):
        os.kill(self.process, signal.SIGTERM)
        os.waitpid(self.process, 0)
        self.commands.close()
        self.answers.close()
        self.profile.cleanup()

    def receive(self):
        while b"\0" not in self.unread:
            more = self.answers.read(1 << 20)
            if not more:
                raise RuntimeError("Chromium has ended")
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method, **parameters):
        self.calls += 1
        message = {"id": self.calls, "method": method, "params": parameters, **self.session}
        self.commands.write(json.dumps(message).encode() + b"\0")
        self.commands.flush()
        while (answer := self.receive()).get("id") != self.calls:
            pass
        if "error" in answer:
            raise RuntimeError(answer["error"])
        return answer["result"]

    def happened(self, method):
        return [event["params"] for event in self.events if event["method"] == method]

    def resize(self, width, height):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)

    def open(self, address):
        self.events.clear()
        self.call("Page.navigate", url=address)
        while not self.happened("Page.loadEventFired"):
            self.receive()

    def faults(self):
        """The page's errors, and what it asked for besides itself."""
        entries = [event["entry"] for event in self.happened("Log.entryAdded")]
        errors = [entry for entry in entries if entry["level"] == "error" or "INVALID" in entry["text"]]
        return errors + self.happened("Runtime.exceptionThrown") + self.happened("Network.requestWillBeSent")[1:]

    def evaluate(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True)
        if "exceptionDetails" in answer:
            raise RuntimeError(answer["exceptionDetails"])
        return answer["result"].get("value")

    def stroke(self, path):
        steps = [("mousePressed", path[0]), *(("mouseMoved", pixel) for pixel in path[1:]), ("mouseReleased", path[-1])]
        for kind, (x, y) in steps:
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", buttons=1, clickCount=1)

    def key(self, name, shift=False):
        for kind in ("keyDown", "keyUp"):
            self.call("Input.dispatchKeyEvent", type=kind, key=name, modifiers=8 * shift)

    def capture(self):
        return self.call("Page.captureScreenshot")["data"]


class Firefox(Browser):
    """Through Marionette, on a port of this machine that Firefox chooses."""

    PREFERENCES = (
        ("marionette.port", 0),
        ("webgl.force-enabled", True),  # without a graphics card
        ("network.dns.disabled", True),
        ("network.captive-portal-service.enabled", False),
        ("network.connectivity-service.enabled", False),
        ("dom.push.connection.enabled", False),
        ("services.settings.server", "data:,#remote-settings-dummy/v1"),
        ("app.update.disabledForTesting", True),
        ("app.normandy.enabled", False),
        ("extensions.update.enabled", False),
        ("media.gmp-manager.updateEnabled", False),
        ("datareporting.policy.dataSubmissionEnabled", False),
        ("datareporting.healthreport.uploadEnabled", False),
        ("datareporting.usage.uploadEnabled", False),
        ("toolkit.telemetry.unified", False),
    )
    # WebDriver's codes
    KEYS = (("Shift", "\ue008"), ("Escape", "\ue00c"), ("ArrowLeft", "\ue012"), ("ArrowDown", "\ue015"))

    def __init__(self):
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        folder = Path(self.profile.name)
        (folder / "user.js").write_text("".join(f"user_pref({json.dumps(pair)[1:-1]});\n" for pair in self.PREFERENCES))
        line = [shutil.which("firefox-esr") or "firefox", "--headless", "--no-remote", "--profile", folder]
        line += ["--marionette", "--remote-allow-system-access"]  # for the window's size, and the console
        environment = {**os.environ, "HOME": folder, "MOZ_CRASHREPORTER_DISABLE": "1"}
        environment |= {"MOZ_WEBGL_FORCE_EGL": "1", "EGL_PLATFORM": "surfaceless"}  # WebGL without a screen
        self.process = subprocess.Popen(line, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        port = folder / "MarionetteActivePort"
        while not (port.exists() and port.read_text()):
            if self.process.poll() is not None:
                raise RuntimeError("Firefox has ended")
            time.sleep(0.02)
        with socket.create_connection(("127.0.0.1", int(port.read_text()))) as connection:
            self.line = connection.makefile("rwb")
        self.receive()  # its greeting
        self.call("WebDriver:NewSession")

    def close(self):
        self.process.terminate()
        self.process.wait()
        self.line.close()
        self.profile.cleanup()

    def receive(self):
        digits = b""
        while (byte := self.line.read(1)).isdigit():
            digits += byte
        if not byte:
            raise RuntimeError("Firefox has ended")
        return json.loads(self.line.read(int(digits)))

    def call(self, method, **parameters):
        message = json.dumps([0, 0, method, parameters]).encode()
        self.line.write(b"%d:%s" % (len(message), message))
        self.line.flush()
        _, _, error, answer = self.receive()
        if error:
            raise RuntimeError(error["message"])
        return answer.get("value")

    def wait_for(self, condition):
        while not self.evaluate(condition):
            time.sleep(0.01)

    def in_window(self, script):
        self.call("Marionette:SetContext", value="chrome")
        answer = self.call("WebDriver:ExecuteScript", script=script)
        self.call("Marionette:SetContext", value="content")
        return answer

    def resize(self, width, height):
        """Of the page's frame, since the window cannot be as narrow as a phone."""
        self.in_window(f"gBrowser.selectedBrowser.style.cssText = 'width: {width}px; height: {height}px; min-width: 0'")
        self.wait_for(f"innerWidth === {width} && innerHeight === {height}")

    def open(self, address):
        self.address = address.split("#")[0]
        self.call("WebDriver:Navigate", url=address)
        # Marionette itself does not wait where both this address and the last have a fragment.
        self.wait_for(f"location.href.startsWith({json.dumps(self.address)}) && document.readyState === 'complete'")

    def faults(self):
        """The page's errors and warnings, among them any request that its policy has refused."""
        messages = self.in_window("return Services.console.getMessageArray().map(entry => entry.message)")
        return [message for message in messages if self.address in message]

    def evaluate(self, expression):
        return self.call("WebDriver:ExecuteScript", script=f"return {expression}")

    def stroke(self, path):
        first, *rest = ({"type": "pointerMove", "x": round(x), "y": round(y)} for x, y in path)
        steps = [first, {"type": "pointerDown", "button": 0}, *rest, {"type": "pointerUp", "button": 0}]
        self.call("WebDriver:PerformActions", actions=[{"type": "pointer", "id": "mouse", "actions": steps}])

    def key(self, name, shift=False):
        codes = [dict(self.KEYS).get(key, key) for key in ["Shift"] * shift + [name]]
        steps = [{"type": kind, "value": code} for kind in ("keyDown", "keyUp") for code in codes]
        self.call("WebDriver:PerformActions", actions=[{"type": "key", "id": "keys", "actions": steps}])

    def capture(self):
        return self.call("WebDriver:TakeScreenshot", full=False)
