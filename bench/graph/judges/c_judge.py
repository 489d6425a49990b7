"""Resolves every name in the given C files with libclang. The compiler's options follow `--`."""

import ctypes
import functools
import os
import pathlib
import re
import subprocess
import sys

from clang import cindex
from clang.cindex import CursorKind, LinkageKind, StorageClass, TokenKind

KEEP_GOING = 0x200
ARGUMENT = re.compile(rb"\w+\s*(,|\)(?!\s*\())")
TYPES = (CursorKind.TYPEDEF_DECL, CursorKind.STRUCT_DECL, CursorKind.UNION_DECL, CursorKind.ENUM_DECL)
USES = (CursorKind.DECL_REF_EXPR, CursorKind.MEMBER_REF_EXPR, CursorKind.MEMBER_REF, CursorKind.TYPE_REF)
WRAPPERS = (CursorKind.UNEXPOSED_EXPR, CursorKind.PAREN_EXPR, CursorKind.UNARY_OPERATOR)


class RangeList(ctypes.Structure):
    _fields_ = [("count", ctypes.c_uint), ("ranges", ctypes.POINTER(cindex.SourceRange))]


# The Python bindings lack these three.
library = cindex.conf.lib
library.clang_getSkippedRanges.restype = ctypes.POINTER(RangeList)
library.clang_getFileLocation.argtypes = [cindex.SourceLocation] + [ctypes.c_void_p] * 4
library.clang_Cursor_isMacroFunctionLike.argtypes = [cindex.Cursor]


def row(*cells):
    print(*cells, sep="\t")


@functools.cache
def relative(name):
    path = os.path.relpath(name).replace(os.sep, "/")
    return None if path.startswith("..") else path


def path_of(cursor):
    return cursor.location.file and relative(cursor.location.file.name)


def written_at(cursor):
    """Returns the line and offset. A macro's argument is where it is written, and its body where it is expanded."""
    line, offset = ctypes.c_uint(), ctypes.c_uint()
    library.clang_getFileLocation(cursor.location, None, ctypes.byref(line), None, ctypes.byref(offset))
    return line.value, offset.value


def place_of(cursor):
    return path_of(cursor), written_at(cursor)[0]


def is_definition(cursor):
    is_variable = cursor.kind == CursorKind.VAR_DECL and cursor.storage_class != StorageClass.EXTERN
    return is_variable or cursor.is_definition()


def places_of(target):
    """Returns where the target is defined. A `typedef` also stands for the type that it names."""
    if target.linkage == LinkageKind.EXTERNAL and target.get_usr() in exported:
        return exported[target.get_usr()]
    definition = target.get_definition() or target
    if target.kind in (CursorKind.FUNCTION_DECL, CursorKind.VAR_DECL) and not is_definition(definition):
        return []
    named = target.underlying_typedef_type.get_declaration() if target.kind == CursorKind.TYPEDEF_DECL else definition
    return [place_of(each) for each in (definition, named) if path_of(each)]


def list_of(target, is_callee, is_written):
    if not is_written:
        return "allowed" if is_callee else "names"
    if target.kind == CursorKind.FUNCTION_DECL:
        return "calls" if is_callee else "refs"
    if is_callee:
        return "allowed"
    return "names" if target.kind in TYPES else "reads"


def is_local(target):
    is_variable = target.kind in (CursorKind.VAR_DECL, CursorKind.PARM_DECL)
    return is_variable and target.linkage == LinkageKind.NO_LINKAGE


def judge(path, unit):
    row("files", path)
    file = unit.get_file(path)
    skipped = library.clang_getSkippedRanges(unit, file).contents
    for extent in skipped.ranges[: skipped.count]:
        row("skip", path, extent.start.line, extent.end.line)
    whole = unit.get_extent(path, (0, os.path.getsize(path)))
    names = {each.location.offset: each for each in unit.get_tokens(extent=whole) if each.kind == TokenKind.IDENTIFIER}
    unexplained = set(names)
    text = pathlib.Path(path).read_bytes()

    def report(cursor, target, is_callee):
        line, offset = written_at(cursor)
        is_written = offset in names and names[offset].spelling == target.spelling
        # A function that is passed to a macro is not called where it is written.
        is_callee = is_callee and not (is_written and ARGUMENT.match(text, offset))
        places = [] if is_local(target) else list(dict.fromkeys(places_of(target)))
        if places:
            first, *others = places
            row(list_of(target, is_callee, is_written), path, line, *first, target.spelling, *sum(others, ()))
        if is_written and (places or is_local(target) or not path_of(target)):
            unexplained.discard(offset)

    def visit(cursor, is_callee):
        if cursor.kind == CursorKind.MACRO_DEFINITION:
            row("skip", path, cursor.extent.start.line, cursor.extent.end.line)
        elif cursor.kind == CursorKind.MACRO_INSTANTIATION and cursor.referenced:
            report(cursor, cursor.referenced, library.clang_Cursor_isMacroFunctionLike(cursor.referenced))
        elif cursor.kind in USES and cursor.referenced:
            report(cursor, cursor.referenced, is_callee)
        elif cursor.kind.is_declaration():
            unexplained.discard(written_at(cursor)[1])
        for at, child in enumerate(cursor.get_children()):
            visit(child, at == 0 and (cursor.kind == CursorKind.CALL_EXPR or (is_callee and cursor.kind in WRAPPERS)))

    for cursor in unit.cursor.get_children():
        if path_of(cursor) == path:
            visit(cursor, False)
    # What is left includes the arguments that a macro drops or pastes.
    for offset in unexplained:
        row("open", path, names[offset].location.line, names[offset].spelling)


split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
# The libclang package has no `stddef.h`, so the system compiler's is used.
builtins = subprocess.check_output(["cc", "-print-file-name=include"], text=True).strip()
flags = [*sys.argv[split + 1 :], "-isystem", builtins, "-w", "-ferror-limit=0"]
options = cindex.TranslationUnit.PARSE_DETAILED_PROCESSING_RECORD | KEEP_GOING
units = {path: cindex.TranslationUnit.from_source(path, flags, options=options) for path in sys.argv[1:split]}
exported = {}
for unit in units.values():
    for problem in list(unit.diagnostics)[:1]:
        print(problem, file=sys.stderr)
    for cursor in unit.cursor.get_children():
        if cursor.linkage == LinkageKind.EXTERNAL and is_definition(cursor) and path_of(cursor):
            exported.setdefault(cursor.get_usr(), []).append(place_of(cursor))
for path, unit in units.items():
    judge(path, unit)
