import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.lang.model.element.*;
import javax.lang.model.type.TypeKind;
import javax.tools.*;

/** Resolves every name in the given Java files with javac. Libraries come from `CLASSPATH`. */
public class Judge {
  /** Holds each definition's file and line, as two cells. */
  static final Map<Element, String> places = new HashMap<>();

  static Trees trees;

  public static void main(String[] paths) throws IOException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    StandardJavaFileManager files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8);
    String libraries = Objects.requireNonNullElse(System.getenv("CLASSPATH"), "");
    // A missing library must not stop the compiler before it resolves the bodies.
    List<String> options = List.of("-proc:none", "-XDshould-stop.ifError=FLOW", "-classpath", libraries);
    JavacTask task = (JavacTask) compiler.getTask(null, files, error -> {}, options, null, files.getJavaFileObjects(paths));
    trees = Trees.instance(task);
    Iterable<? extends CompilationUnitTree> units = task.parse();
    task.analyze();
    for (CompilationUnitTree unit : units) new Definitions(unit).scan(unit, null);
    for (CompilationUnitTree unit : units) new References(unit).scan(unit, null);
  }

  static void row(String... cells) {
    System.out.println(String.join("\t", cells));
  }

  static class FileScanner extends TreePathScanner<Void, Void> {
    final CompilationUnitTree unit;
    final String path;
    final CharSequence text;

    FileScanner(CompilationUnitTree unit) throws IOException {
      this.unit = unit;
      path = unit.getSourceFile().getName().replace('\\', '/');
      text = unit.getSourceFile().getCharContent(true);
    }

    long start(Tree tree) {
      return trees.getSourcePositions().getStartPosition(unit, tree);
    }

    /** Returns -1 for a tree that the compiler made up, such as a default constructor. */
    long end(Tree tree) {
      return tree == null ? -1 : trees.getSourcePositions().getEndPosition(unit, tree);
    }

    String place(long offset) {
      return path + "\t" + unit.getLineMap().getLineNumber(offset);
    }
  }

  static class Definitions extends FileScanner {
    Definitions(CompilationUnitTree unit) throws IOException {
      super(unit);
      row("files", path);
    }

    @Override
    public Void visitClass(ClassTree tree, Void none) {
      define(tree, tree.getModifiers());
      return super.visitClass(tree, none);
    }

    @Override
    public Void visitMethod(MethodTree tree, Void none) {
      define(tree, tree.getModifiers());
      return super.visitMethod(tree, none);
    }

    @Override
    public Void visitVariable(VariableTree tree, Void none) {
      if (getCurrentPath().getParentPath().getLeaf() instanceof ClassTree) define(tree, tree.getModifiers());
      return super.visitVariable(tree, none);
    }

    /** The public API has no position for a name, so it is looked for after the modifiers. */
    void define(Tree tree, ModifiersTree modifiers) {
      Element element = trees.getElement(getCurrentPath());
      if (element == null || end(tree) < 0 || nameOf(element).isEmpty()) return;
      Matcher name = Pattern.compile("(?<![\\w$])" + Pattern.quote(nameOf(element)) + "(?![\\w$])").matcher(text);
      if (name.find((int) Math.max(start(tree), end(modifiers)))) places.put(element, place(name.start()));
    }
  }

  static class References extends FileScanner {
    References(CompilationUnitTree unit) throws IOException {
      super(unit);
    }

    @Override
    public Void visitImport(ImportTree tree, Void none) {
      return null;
    }

    @Override
    public Void visitIdentifier(IdentifierTree tree, Void none) {
      visitName(tree, tree.getName().toString());
      return null;
    }

    @Override
    public Void visitMemberSelect(MemberSelectTree tree, Void none) {
      visitName(tree, tree.getIdentifier().toString());
      return super.visitMemberSelect(tree, none);
    }

    @Override
    public Void visitMemberReference(MemberReferenceTree tree, Void none) {
      report("refs", end(tree) - 1, trees.getElement(getCurrentPath()), tree.getName().toString());
      return super.visitMemberReference(tree, none);
    }

    @Override
    public Void visitNewClass(NewClassTree tree, Void none) {
      Tree type = tree.getIdentifier() instanceof ParameterizedTypeTree generic ? generic.getType() : tree.getIdentifier();
      Element constructor = tree.getClassBody() == null ? trees.getElement(getCurrentPath()) : superConstructor(tree);
      Element created = trees.getElement(new TreePath(getCurrentPath(), type));
      boolean isInterface = created != null && created.getKind().isInterface();
      // An enum's constant is constructed with no `new` and no type in the source.
      if (end(type) < 0) report("allowed", start(tree), constructor, type.toString());
      else report("calls", end(type) - 1, isInterface ? created : constructor, type.toString().replaceAll(".*\\.", ""));
      return super.visitNewClass(tree, none);
    }

    /** An anonymous class has a made-up constructor, whose one statement calls the real one. */
    Element superConstructor(NewClassTree tree) {
      for (Tree member : tree.getClassBody().getMembers()) {
        if (member instanceof MethodTree method && method.getName().contentEquals("<init>")
            && method.getBody().getStatements().get(0) instanceof ExpressionStatementTree statement) {
          return trees.getElement(new TreePath(getCurrentPath(), statement.getExpression()));
        }
      }
      return null;
    }

    void visitName(Tree tree, String name) {
      if (end(tree) < 0) return;
      Element element = trees.getElement(getCurrentPath());
      Tree parent = getCurrentPath().getParentPath().getLeaf();
      String list = "names";
      if (parent instanceof MethodInvocationTree call && call.getMethodSelect() == tree) list = "calls";
      else if (parent instanceof AnnotationTree annotation && annotation.getAnnotationType() == tree) list = "allowed";
      else if (element != null && element.getKind().isField()) list = "reads";
      report(list, end(tree) - 1, element, name);
    }

    void report(String list, long offset, Element element, String written) {
      if (element == null || element.asType().getKind() == TypeKind.ERROR) {
        row("open", place(offset), written);
        return;
      }
      String own = places.get(element);
      String owner = element.getKind() == ElementKind.CONSTRUCTOR ? places.get(element.getEnclosingElement()) : null;
      boolean isChained = written.equals("this") || written.equals("super");
      String name = isChained ? written : nameOf(element);
      if (own != null && owner != null) row(list, place(offset), own, name, owner);
      else if (own != null || owner != null) row(list, place(offset), own != null ? own : owner, name);
    }
  }

  static String nameOf(Element element) {
    return (element.getKind() == ElementKind.CONSTRUCTOR ? element.getEnclosingElement() : element).getSimpleName().toString();
  }
}
