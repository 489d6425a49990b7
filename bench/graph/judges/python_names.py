"""Prints, as JSON, where the given files use a name and where they define one, by Python's own parser."""

import ast
import json
import re
import sys

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
LOCAL_SCOPES = (*FUNCTIONS, ast.comprehension)
PROPERTY = re.compile(r"(property|\.setter|\.deleter)$")
# A string such as "list[Item]" may be a type, or an item of `__all__`.
QUOTED_TYPE = re.compile(r"[\w.]+((\[|\]*, |\]* \| )[\w.]+)*\]*", re.ASCII)


def definitions_in(node, scope, owner):
    """Yields each definition's line, name and kind, and its class's line or 0. Local variables are left out."""
    for child in ast.iter_child_nodes(node):
        is_stored = isinstance(getattr(child, "ctx", None), ast.Store)
        if isinstance(child, FUNCTIONS):
            is_property = any(PROPERTY.search(ast.unparse(each)) for each in child.decorator_list)
            yield child.lineno, child.name, "field" if is_property else "function", owner
        elif isinstance(child, ast.ClassDef):
            yield child.lineno, child.name, "class", owner
        elif is_stored and isinstance(child, ast.Attribute):
            yield child.end_lineno, child.attr, "field", owner
        elif is_stored and isinstance(child, ast.Name) and not isinstance(scope, LOCAL_SCOPES):
            yield child.lineno, child.id, "field" if isinstance(scope, ast.ClassDef) else "global", owner
        inner = child if isinstance(child, (*LOCAL_SCOPES, ast.ClassDef)) else scope
        yield from definitions_in(child, inner, child.lineno if isinstance(child, ast.ClassDef) else owner)


def uses_in(tree):
    """Yields the line, the byte offset of the end, the name and the role of each use."""
    callees = {node.func for node in ast.walk(tree) if isinstance(node, ast.Call)}
    # A bare decorator is a call too.
    callees.update(each for node in ast.walk(tree) for each in getattr(node, "decorator_list", []))
    for node in ast.walk(tree):
        if isinstance(node, (ast.Name, ast.Attribute)):
            name = node.id if isinstance(node, ast.Name) else node.attr
            yield node.end_lineno, node.end_col_offset, name, "callee" if node in callees else "value"
        elif isinstance(node, ast.keyword) and node.arg:
            yield node.lineno, node.col_offset + len(node.arg.encode()), node.arg, "other"
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and QUOTED_TYPE.fullmatch(node.value):
            for word in re.finditer(r"[A-Za-z_]\w*", node.value):
                yield node.lineno, node.col_offset + 1 + word.end(), word[0], "other"


uses, definitions, known = [], [], set()
for path in sys.argv[1:]:
    with open(path, encoding="utf-8-sig") as file:
        text = file.read()
    tree, lines = ast.parse(text), text.encode().split(b"\n")
    definitions += [[path, *each] for each in definitions_in(tree, tree, 0)]
    known.update(node.asname for node in ast.walk(tree) if isinstance(node, ast.alias))
    for line, end, name, role in uses_in(tree):
        column = len(lines[line - 1][:end].decode(errors="replace").encode("utf-16-le")) // 2 - 1
        uses.append([path, line, column, name, role])
known.update(name for _, _, name, _, _ in definitions)
json.dump({"uses": [use for use in uses if use[4] == "callee" or use[3] in known], "definitions": definitions}, sys.stdout)
