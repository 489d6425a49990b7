// Resolves every name in the given Go files with go/types. Dependencies are not loaded, so their names stay open.
package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
)

// A folder holds a package's files, its own tests, and the tests of its `_test` package.
type folder struct {
	sources, tests, externalTests []*ast.File
	checked                       *types.Package
}

type importerFunc func(string) (*types.Package, error)

func (load importerFunc) Import(name string) (*types.Package, error) { return load(name) }

var (
	positions  = token.NewFileSet()
	standard   = importer.ForCompiler(positions, "source", nil)
	folders    = map[string]*folder{}
	judged     = map[string]bool{}
	moduleLine = regexp.MustCompile(`(?m)^module\s+"?([^\s"]+)`)
)

func main() {
	build.Default.CgoEnabled = false
	for _, file := range os.Args[1:] {
		if isBuilt, _ := build.Default.MatchFile(path.Split("./" + file)); isBuilt && file != "--" {
			parse(file)
		}
	}
	for name, each := range folders {
		withTests := judge(name, append(each.tests, each.sources...), load)
		judge(name+"_test", each.externalTests, func(wanted string) (*types.Package, error) {
			if wanted == name && len(each.tests) > 0 {
				return withTests, nil
			}
			return load(wanted)
		})
	}
}

func parse(file string) {
	tree, err := parser.ParseFile(positions, file, nil, 0)
	if err != nil {
		fmt.Fprintln(os.Stderr, "not judged:", err)
		return
	}
	judged[file] = true
	row("files", file)
	name := importPath(path.Dir(file))
	if folders[name] == nil {
		folders[name] = &folder{}
	}
	switch each := folders[name]; {
	case strings.HasSuffix(tree.Name.Name, "_test"):
		each.externalTests = append(each.externalTests, tree)
	case strings.HasSuffix(file, "_test.go"):
		each.tests = append(each.tests, tree)
	default:
		each.sources = append(each.sources, tree)
	}
}

func importPath(directory string) string {
	manifest, _ := os.ReadFile(filepath.Join(directory, "go.mod"))
	if match := moduleLine.FindSubmatch(manifest); match != nil {
		return string(match[1])
	}
	if directory == "." {
		return directory
	}
	return path.Join(importPath(path.Dir(directory)), path.Base(directory))
}

func load(name string) (*types.Package, error) {
	if each := folders[name]; each != nil {
		if each.checked == nil {
			each.checked = check(name, each.sources, load, nil)
		}
		return each.checked, nil
	}
	if strings.Contains(strings.Split(name, "/")[0], ".") {
		return nil, errors.New("a dependency")
	}
	return standard.Import(name)
}

func check(name string, files []*ast.File, load importerFunc, info *types.Info) *types.Package {
	config := types.Config{Importer: load, FakeImportC: true, Error: func(error) {}}
	checked, _ := config.Check(name, positions, files, info)
	return checked
}

func judge(name string, files []*ast.File, load importerFunc) *types.Package {
	info := &types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
	checked := check(name, files, load, info)
	callees := map[*ast.Ident]bool{}
	for _, file := range files {
		ast.Inspect(file, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.CallExpr:
				callees[lastName(node.Fun)] = true
			case *ast.Ident:
				if _, isDefinition := info.Defs[node]; !isDefinition || info.Uses[node] != nil {
					report(node, info.Uses[node], callees[node])
				}
			}
			return true
		})
	}
	return checked
}

func lastName(callee ast.Expr) *ast.Ident {
	switch callee := callee.(type) {
	case *ast.Ident:
		return callee
	case *ast.SelectorExpr:
		return callee.Sel
	case *ast.ParenExpr:
		return lastName(callee.X)
	case *ast.StarExpr:
		return lastName(callee.X)
	case *ast.IndexExpr:
		return lastName(callee.X)
	case *ast.IndexListExpr:
		return lastName(callee.X)
	}
	return nil
}

func report(name *ast.Ident, object types.Object, isCallee bool) {
	site := positions.PositionFor(name.Pos(), false)
	if object == nil {
		row("open", site.Filename, site.Line, name.Name)
		return
	}
	definition := positions.PositionFor(object.Pos(), false)
	if list := listOf(object, isCallee); list != "" && judged[definition.Filename] {
		row(list, site.Filename, site.Line, definition.Filename, definition.Line, name.Name)
	}
}

func listOf(object types.Object, isCallee bool) string {
	_, isFunction := object.(*types.Func)
	_, isType := object.(*types.TypeName)
	variable, isVariable := object.(*types.Var)
	switch {
	case isFunction && isCallee:
		return "calls"
	case isFunction:
		return "refs"
	case isCallee:
		return "allowed"
	case isType:
		return "names"
	case isVariable && variable.IsField(), object.Pkg() != nil && object.Parent() == object.Pkg().Scope():
		return "reads"
	}
	return ""
}

func row(list string, cells ...any) {
	for _, cell := range cells {
		list += fmt.Sprint("\t", cell)
	}
	fmt.Println(list)
}
