import com.sun.source.tree.*;
import com.sun.source.util.JavacTask;
import java.net.*;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;
import javax.tools.*;
import org.springframework.context.support.StaticApplicationContext;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/**
 * Prints Spring MVC's mappings for a source folder as JSON. Each class is reduced to its routing annotations and empty
 * methods, so that it compiles without the application's dependencies.
 */
public class SpringRoutes {
    public static void main(String[] args) throws Exception {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        StandardJavaFileManager files = compiler.getStandardFileManager(null, null, null);
        List<Path> sources = Files.walk(Path.of(args[0])).filter(path -> path.toString().endsWith(".java")).toList();
        var task = (JavacTask) compiler.getTask(null, files, null, null, null, files.getJavaFileObjectsFromPaths(sources));

        List<String> classes = new ArrayList<>();
        for (CompilationUnitTree unit : task.parse())
            for (Tree type : unit.getTypeDecls())
                if (type instanceof ClassTree declared) classes.add(reduce(declared, "C" + classes.size()));
        Path source = Files.createDirectory(Path.of("reduced")).resolve("Reduced.java");
        String imports = "import org.springframework.stereotype.*; import org.springframework.web.bind.annotation.*;\n";
        Files.writeString(source, imports + String.join("\n", classes));
        if (compiler.run(null, null, null, source.toString()) != 0) System.exit(1);

        var loader = new URLClassLoader(new URL[] {source.getParent().toUri().toURL()});
        var context = new StaticApplicationContext();
        for (int at = 0; at < classes.size(); at++) context.registerSingleton("C" + at, loader.loadClass("C" + at));
        context.refresh();
        var mappings = new RequestMappingHandlerMapping();
        mappings.setApplicationContext(context);
        mappings.afterPropertiesSet();

        List<String> routes = new ArrayList<>();
        for (var mapping : mappings.getHandlerMethods().keySet()) {
            Set<?> methods = mapping.getMethodsCondition().getMethods();
            for (Object method : methods.isEmpty() ? Set.of("ANY") : methods)
                for (String path : mapping.getPatternsCondition().getPatterns())
                    routes.add("{\"method\": \"%s\", \"path\": \"%s\"}".formatted(method, path));
        }
        System.out.println(routes);
    }

    private static String reduce(ClassTree type, String name) {
        StringBuilder text = new StringBuilder(routingAnnotations(type.getModifiers()) + " class " + name + " {\n");
        for (Tree member : type.getMembers())
            if (member instanceof MethodTree method)
                text.append(routingAnnotations(method.getModifiers()) + " public void m" + text.length() + "() {}\n");
        return text + "}";
    }

    private static String routingAnnotations(ModifiersTree modifiers) {
        return modifiers.getAnnotations().stream()
            .filter(annotation -> annotation.getAnnotationType().toString().matches("\\w+Mapping|(Rest)?Controller"))
            .map(Object::toString)
            .collect(Collectors.joining(" "));
    }
}
