package io.longpole.nativeimage;

import org.graalvm.nativeimage.hosted.Feature;
import org.graalvm.nativeimage.hosted.RuntimeReflection;

/**
 * Opens every record of ours to reflection. Jackson and the templates read records that way, and a list of them would
 * fall behind without a word: a template shows nothing for a property that it cannot find.
 */
public final class RecordsFeature implements Feature {
    @Override
    public void beforeAnalysis(BeforeAnalysisAccess access) {
        access.registerSubtypeReachabilityHandler((analysis, type) -> open(type), Record.class);
    }

    private static void open(Class<?> type) {
        if (type.getName().startsWith("io.longpole.")) {
            RuntimeReflection.register(type);
            RuntimeReflection.registerAllRecordComponents(type);
            RuntimeReflection.registerAllDeclaredConstructors(type);
            RuntimeReflection.registerAllDeclaredMethods(type);
            RuntimeReflection.registerAllDeclaredFields(type);
            RuntimeReflection.register(type.getDeclaredConstructors());
            RuntimeReflection.register(type.getDeclaredMethods());
        }
    }
}
