"""Prints model-labelled routes as JSON, for the applications whose framework is not run.

Each function holds what a model found by reading that one revision. Neither is a general reader of its framework.
"""

import json
import re
import sys
from pathlib import Path


def miniflux():
    """No mux strips a prefix, so every pattern is whole. Those that only lead to another mux are left out."""
    mounts = {"/", "/v1/", "/reader/api/0/"}
    for file in ["http/server/routes.go", "api/api.go", "ui/ui.go", "googlereader/handler.go"]:
        text = Path("internal", file).read_text()
        for method, path in re.findall(r'[mM]ux\.Handle(?:Func)?\("(?:([A-Z]+) )?(/[^"]*)",', text):
            if method or path not in mounts:
                # A pattern that ends in a slash matches everything below it.
                yield method or "ANY", path + "{rest}" if path.endswith("/") else path.replace("{$}", "")


def jellyfin():
    """A file holds one controller, which inherits the route `[controller]` unless it has its own."""
    files = [*Path("Jellyfin.Api/Controllers").glob("*.cs"), *Path("MediaBrowser.Providers").rglob("*Controller.cs")]
    for file in files:
        text = file.read_text()
        own = re.search(r'^\s*\[Route\("(.*?)"\)\]', text, re.M)
        prefix = (own[1] if own else "[controller]").replace("[controller]", re.search(r"class (\w+)Controller\b", text)[1])
        for method, template in re.findall(r'^\s*\[Http([A-Z]\w+)(?:\("(.*?)")?', text, re.M):
            parts = [template] if template.startswith("/") else [prefix, template]
            yield method.upper(), "/" + "/".join(part.strip("/") for part in parts if part)
    yield "ANY", "/health"


routes = {"miniflux": miniflux, "jellyfin": jellyfin}[sys.argv[1]]()
print(json.dumps([{"method": method, "path": path} for method, path in routes]))
