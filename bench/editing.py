"""How soon the language server has the diagnostics of an edit."""
import json
import statistics
import subprocess
import time
from pathlib import Path

TYPED = "\nparam extra = 0.25*(1 + 2) in 0..1  \"typed one key at a time\"\n"
URI = "file:///model.epi"


def send(server, method, parameters, **more):
    body = json.dumps({"jsonrpc": "2.0", "method": method, "params": parameters, **more}).encode()
    server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    server.stdin.flush()


def receive(server, wanted):
    while True:
        headers = dict(line.decode().split(":") for line in iter(server.stdout.readline, b"\r\n"))
        if wanted(json.loads(server.stdout.read(int(headers["Content-Length"])))):
            return


def keystrokes(epic, path):
    """The milliseconds from each key to its diagnostics. As in an editor, each key also asks for R0."""
    text, times = path.read_text(), []
    with subprocess.Popen([epic, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        send(server, "initialize", {"capabilities": {}}, id=0)
        send(server, "textDocument/didOpen", {"textDocument": {"uri": URI, "version": 0, "text": text}})
        receive(server, lambda message: "params" in message)
        for count in range(1, len(TYPED) + 1):
            send(server, "textDocument/codeLens", {"textDocument": {"uri": URI}}, id=count)
            time.sleep(0.05)
            start = time.perf_counter()
            change = {"textDocument": {"uri": URI, "version": count}, "contentChanges": [{"text": text + TYPED[:count]}]}
            send(server, "textDocument/didChange", change)
            receive(server, lambda message: message.get("params", {}).get("version") == count)
            times.append(1000 * (time.perf_counter() - start))
        server.stdin.close()
    return times


def whole_check(epic, path):
    start = time.perf_counter()
    subprocess.run([epic, "check", path], check=True, capture_output=True)
    return 1000 * (time.perf_counter() - start)


def editing(build):
    rows = [["model", "median ms", "slowest ms", "median over a run of `epic check`"]]
    for name in ("seiqrs", "lockdown", "masks", "tracing", "vaccination"):
        epic, path = build / "epic/epic", Path(f"../models/{name}.epi")
        times, peer = keystrokes(epic, path), min(whole_check(epic, path) for _ in range(3))
        rows.append([name, f"{statistics.median(times):.1f}", f"{max(times):.0f}", f"{statistics.median(times) / peer:.3f}"])
    return rows
