"""Runs pytest, and prints which test files run each function of the given files. This runs the checkout's code."""

import contextlib
import inspect
import os
import sys
import threading

import pytest

paths = {os.path.abspath(path): path for path in sys.argv[1:]}
runs = set()


class Tracer:
    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item):
        test = item.nodeid.split("::")[0]

        def record(frame, event, argument):
            if frame.f_code.co_filename in paths:
                runs.add((frame.f_code, frame.f_code.co_filename, test))

        threading.settrace(record)
        sys.settrace(record)
        try:
            return (yield)
        finally:
            sys.settrace(None)


sys.path[:1] = [os.path.abspath("src"), os.getcwd()]
with contextlib.redirect_stdout(sys.stderr):
    pytest.main(["-q", "--tb=no", "--capture=sys", "-p", "no:cacheprovider"], [Tracer()])
if not runs:
    sys.exit("No test ran any of the files. Install what the tests import.")
for code, filename, test in runs:
    # Class bodies, lambdas and comprehensions have code objects too.
    if code.co_flags & inspect.CO_NEWLOCALS and not code.co_name.startswith("<"):
        print("ranBy", f"{paths[filename]}:{code.co_firstlineno}:{code.co_qualname}", test, sep="\t")
