"""Headless Chromium on local files, steered through its DevTools pipe."""

import base64
import fcntl
import json
import os
import shutil
import signal
import tempfile

FLAGS = [
    "--headless",
    "--remote-debugging-pipe",
    "--use-angle=swiftshader",  # WebGL without a graphics card
    "--enable-unsafe-swiftshader",
    "--disable-dev-shm-usage",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
COMMANDS, ANSWERS = 3, 4  # the descriptors that Chromium uses


class Browser:
    def __init__(self, width=1280, height=720):
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        (its_input, commands), (answers, its_output) = os.pipe(), os.pipe()
        line = [shutil.which("chromium") or "chromium-browser", *FLAGS, f"--user-data-dir={self.profile.name}"]
        line += ["--no-sandbox"] if os.geteuid() == 0 else []  # it does not start as root otherwise
        # Copies, as a pipe may itself have one of the numbers that Chromium wants.
        ends = [fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, ANSWERS + 1) for end in (its_input, its_output)]
        actions = [(os.POSIX_SPAWN_DUP2, ends[0], COMMANDS), (os.POSIX_SPAWN_DUP2, ends[1], ANSWERS)]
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
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)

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

    def open(self, address):
        self.events.clear()
        self.call("Page.navigate", url=address)
        while not self.happened("Page.loadEventFired"):
            self.receive()

    def evaluate(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True)
        if "exceptionDetails" in answer:
            raise RuntimeError(answer["exceptionDetails"])
        return answer["result"].get("value")

    def text(self, selector):
        """What the user can read there: nothing, if the element is hidden."""
        return self.evaluate(f"(e => e.offsetParent ? e.innerText : '')(document.querySelector({selector!r}))")

    def middle(self, selector):
        box = self.evaluate(f"document.querySelector({selector!r}).getBoundingClientRect().toJSON()")
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def mouse(self, kind, x, y):
        self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", buttons=1, clickCount=1)

    def click(self, x, y):
        self.mouse("mousePressed", x, y)
        self.mouse("mouseReleased", x, y)

    def drag(self, x, y, right, down):
        self.mouse("mousePressed", x, y)
        self.mouse("mouseMoved", x + right, y + down)
        self.mouse("mouseReleased", x + right, y + down)

    def screenshot(self):
        """As PNG, once the page has drawn what it has to."""
        self.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
        return base64.b64decode(self.call("Page.captureScreenshot")["data"])

    def colour_at(self, x, y):
        """Of the screen. The browser itself decodes the picture."""
        return self.evaluate(
            f"""(async () => {{
            const picture = await createImageBitmap(new Blob([new Uint8Array({list(self.screenshot())})]));
            const context = new OffscreenCanvas(1, 1).getContext("2d");
            context.drawImage(picture, {-round(x)}, {-round(y)});
            return [...context.getImageData(0, 0, 1, 1).data.slice(0, 3)];
        }})()"""
        )
