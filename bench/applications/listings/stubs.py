"""Stands in for the packages that an application imports and that are not installed."""

import logging.config
import os
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType


class StubType(type):
    def __getattr__(cls, name):
        return stub_attribute(name)

    def __getitem__(cls, _):
        return cls


class Stub(metaclass=StubType):
    def __init__(self, *_, **__):
        pass

    def __getattr__(self, name):
        return stub_attribute(name)

    def __call__(self, *_, **__):
        return self

    def __iter__(self):
        return iter(())

    @classmethod
    def __get_pydantic_core_schema__(cls, *_):
        return {"type": "any"}


def stub_attribute(name):
    if name.startswith("_"):
        raise AttributeError(name)
    return StubType(name, (Stub,), {})


class StubFinder:
    """Only the application's own imports are stubbed, so that a framework's optional ones still fail."""

    def find_spec(self, name, *_):
        frame = sys._getframe(1)
        while "importlib" in frame.f_code.co_filename:
            frame = frame.f_back
        parent = sys.modules.get(name.rpartition(".")[0])
        is_own_import = frame.f_code.co_filename.startswith(os.getcwd()) and parent is None
        if is_own_import or getattr(parent, "__loader__", None) is self:
            return ModuleSpec(name, self, is_package=True)
        return None

    def create_module(self, spec):
        module = ModuleType(spec.name)
        module.__getattr__ = stub_attribute
        return module

    def exec_module(self, _):
        pass


def install():
    logging.config.dictConfig = Stub()
    sys.path.insert(0, os.getcwd())
    sys.meta_path.append(StubFinder())
