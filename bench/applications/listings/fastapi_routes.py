"""Imports the given module, and prints the routes of its FastAPI `app` as JSON, without FastAPI's own."""

import json
import sys
from importlib import import_module

import stubs
from fastapi.routing import APIRoute

stubs.install()
routes = [route for route in import_module(sys.argv[1]).app.routes if isinstance(route, APIRoute)]
print(json.dumps([{"method": method, "path": route.path_format} for route in routes for method in route.methods]))
