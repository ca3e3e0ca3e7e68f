package io.longpole.simulator;

import static java.util.stream.Collectors.joining;

import io.longpole.core.policy.Policy;
import io.longpole.simulator.sweep.Sweep;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Lists the Java API, which is what is public or protected in cache-core and simulator, one signature to a line. Inherited
 * members are listed under the type that inherits them, so a method may move up to a supertype.
 *
 * <p>To record a release, unpack its archive and run this file against its jars, from the root of the repository:
 *
 * <pre>{@code
 * java -cp 'longpole/lib/*' simulator/src/test/java/io/longpole/simulator/ApiSignatures.java \
 *     > simulator/src/test/resources/released-api/RELEASE.txt
 * }</pre>
 */
final class ApiSignatures {
    private static final String EXTENSIBLE = ": can be extended";
    private static final String MUST_IMPLEMENT = ": subtypes must implement ";

    /** Every object has these, whether or not its class overrides them. */
    private static final Set<String> OBJECT_METHODS = Set.of("equals(java.lang.Object)", "hashCode()", "toString()");

    private ApiSignatures() {}

    public static void main(String[] args) throws Exception {
        onClassPath().forEach(System.out::println);
    }

    static SortedSet<String> onClassPath() throws IOException, URISyntaxException, ClassNotFoundException {
        SortedSet<String> signatures = new TreeSet<>();
        for (Class<?> inModule : List.of(Policy.class, Sweep.class)) {
            for (String name : classNamesBeside(inModule)) {
                Class<?> type = Class.forName(name, false, inModule.getClassLoader());
                if (isExported(type)) {
                    signatures.addAll(of(type));
                }
            }
        }
        return signatures;
    }

    /** What would break a program written for the released signatures. */
    static List<String> breakingChanges(Collection<String> released, Collection<String> current) {
        List<String> changes = new ArrayList<>();
        for (String line : released) {
            // An abstract method may gain a body. If it is removed, its other line reports that.
            if (!line.contains(MUST_IMPLEMENT) && !current.contains(line)) {
                changes.add("gone or changed: " + line);
            }
        }
        for (String line : current) {
            int endOfType = line.indexOf(MUST_IMPLEMENT);
            if (endOfType >= 0
                    && released.contains(line.substring(0, endOfType) + EXTENSIBLE)
                    && !released.contains(line)) {
                changes.add("newly abstract: " + line);
            }
        }
        return changes;
    }

    static List<String> of(Class<?> type) {
        String prefix = type.getName() + ": ";
        List<String> lines = new ArrayList<>();
        lines.add(prefix + modifiers(type.getModifiers()) + typeParameters(type.getTypeParameters()) + kind(type));
        if (!Modifier.isFinal(type.getModifiers()) && !type.isSealed()) {
            lines.add(prefix + "is neither final nor sealed");
        }
        supertypes(type)
                .filter(supertype -> supertype != Object.class && isExported(raw(supertype)))
                .forEach(supertype -> lines.add(prefix + "is a " + supertype.getTypeName()));
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
            if (isVisible(constructor)) {
                lines.add(prefix + declaration(constructor, "new"));
            }
        }
        // The members of the JDK's types differ between its versions, and the supertype's own line stands for them.
        Stream.concat(Stream.of(type), supertypes(type).map(ApiSignatures::raw))
                .filter(owner -> !owner.getModule().isNamed())
                .forEach(owner -> members(type, owner).forEach(member -> lines.add(prefix + member)));
        if (isExtensible(type)) {
            lines.add(type.getName() + EXTENSIBLE);
            abstractMethods(type).forEach(method -> lines.add(type.getName() + MUST_IMPLEMENT + method));
        }
        return lines;
    }

    private static List<String> members(Class<?> type, Class<?> owner) {
        List<String> members = new ArrayList<>();
        for (Field field : owner.getDeclaredFields()) {
            if (isVisible(field)) {
                members.add(modifiers(field.getModifiers()) + (Modifier.isFinal(field.getModifiers()) ? "final " : "")
                        + field.getGenericType().getTypeName() + " " + field.getName());
            }
        }
        for (Method method : owner.getDeclaredMethods()) {
            boolean notInherited = owner != type && owner.isInterface() && Modifier.isStatic(method.getModifiers());
            if (isVisible(method) && !notInherited && !OBJECT_METHODS.contains(erasure(method))) {
                boolean cannotOverride = isExtensible(type) && Modifier.isFinal(method.getModifiers());
                members.add((cannotOverride ? "final " : "")
                        + declaration(method, method.getGenericReturnType().getTypeName() + " " + method.getName()));
            }
        }
        return members;
    }

    private static List<String> abstractMethods(Class<?> type) {
        List<Method> nearestFirst = new ArrayList<>();
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            nearestFirst.addAll(List.of(owner.getDeclaredMethods()));
        }
        nearestFirst.addAll(List.of(type.getMethods()));
        Set<String> seen = new HashSet<>();
        List<String> methods = new ArrayList<>();
        for (Method method : nearestFirst) {
            if (seen.add(erasure(method)) && Modifier.isAbstract(method.getModifiers())) {
                methods.add(erasure(method));
            }
        }
        return methods;
    }

    private static String declaration(Executable executable, String name) {
        String parameters = names(executable.getGenericParameterTypes(), ", ");
        String exceptions = names(executable.getGenericExceptionTypes(), ", ");
        return modifiers(executable.getModifiers()) + typeParameters(executable.getTypeParameters()) + name + "("
                + (executable.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters) + ")"
                + (exceptions.isEmpty() ? "" : " throws " + exceptions);
    }

    private static String erasure(Method method) {
        return method.getName() + "(" + names(method.getParameterTypes(), ", ") + ")";
    }

    private static String kind(Class<?> type) {
        if (type.isInterface()) {
            return "interface";
        }
        if (type.isEnum()) {
            return "enum";
        }
        return Modifier.isAbstract(type.getModifiers()) ? "abstract class" : "class";
    }

    private static String modifiers(int modifiers) {
        return Modifier.toString(modifiers & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC)) + " ";
    }

    private static String typeParameters(TypeVariable<?>[] variables) {
        return variables.length == 0
                ? ""
                : Arrays.stream(variables)
                        .map(variable -> variable.getName() + " extends " + names(variable.getBounds(), " & "))
                        .collect(joining(", ", "<", "> "));
    }

    private static String names(Type[] types, String separator) {
        return Arrays.stream(types).map(Type::getTypeName).collect(joining(separator));
    }

    /** Direct and indirect ones, but not those above a type of the JDK, which differ between its versions. */
    private static Stream<Type> supertypes(Class<?> type) {
        if (type.getModule().isNamed()) {
            return Stream.empty();
        }
        return Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Arrays.stream(type.getGenericInterfaces()))
                .flatMap(direct -> Stream.concat(Stream.of(direct), supertypes(raw(direct))));
    }

    private static Class<?> raw(Type type) {
        return (Class<?>) (type instanceof ParameterizedType generic ? generic.getRawType() : type);
    }

    private static boolean isExtensible(Class<?> type) {
        return !Modifier.isFinal(type.getModifiers())
                && !type.isSealed()
                && (type.isInterface()
                        || Arrays.stream(type.getDeclaredConstructors()).anyMatch(ApiSignatures::isVisible));
    }

    private static boolean isExported(Class<?> type) {
        return isVisible(type.getModifiers())
                && (type.getEnclosingClass() == null || isExported(type.getEnclosingClass()));
    }

    private static boolean isVisible(Member member) {
        return isVisible(member.getModifiers()) && !member.isSynthetic();
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private static List<String> classNamesBeside(Class<?> type) throws IOException, URISyntaxException {
        Path location =
                Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
        if (Files.isDirectory(location)) {
            return classNamesUnder(location);
        }
        try (FileSystem jar = FileSystems.newFileSystem(location)) {
            return classNamesUnder(jar.getPath("/"));
        }
    }

    private static List<String> classNamesUnder(Path root) throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            return files.map(file -> root.relativize(file).toString())
                    .filter(name -> name.endsWith(".class") && !name.endsWith("-info.class"))
                    .map(name -> name.replaceFirst("\\.class$", "")
                            .replace(root.getFileSystem().getSeparator(), "."))
                    .toList();
        }
    }
}
