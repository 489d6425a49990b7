"""Walks Django's resolver for the given settings module, and prints the routes as JSON."""

import json
import os
import re
import sys
from importlib.machinery import PathFinder

import django
import stubs
from django.conf import settings
from django.contrib.admindocs.views import simplify_regex
from django.urls import URLResolver, get_resolver


def walk(patterns, prefix=""):
    for entry in patterns:
        pattern = prefix + simplify_regex(str(entry.pattern))[1:]
        if isinstance(entry, URLResolver):
            if entry.app_name != "admin":
                yield from walk(entry.url_patterns, pattern)
        # The root view of a DefaultRouter comes from the package.
        elif entry.name != "api-root":
            path = "/" + re.sub(r"<(?:\w+:)?(\w+)>", r"{\1}", pattern)
            for method in getattr(entry.callback, "actions", ["any"]):
                yield {"method": method.upper(), "path": path}


stubs.install()
os.environ["DJANGO_SETTINGS_MODULE"] = sys.argv[1]
settings.INSTALLED_APPS = [app for app in settings.INSTALLED_APPS if PathFinder.find_spec(app.split(".")[0])]
django.setup()
print(json.dumps(list(walk(get_resolver().url_patterns))))
