package io.longpole.system;

import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import org.testcontainers.DockerClientFactory;

/** The project's images, built once by the script that users run: the native ones under {@code -Dnative}. */
final class Images {
    static final String TAG = Service.IS_NATIVE ? "test-native" : "test";
    static final String JAVA = Objects.requireNonNullElse(System.getenv("JAVA_IMAGE"), "eclipse-temurin:21-jre");
    static final String REDIS = Objects.requireNonNullElse(System.getenv("REDIS_IMAGE"), "redis:7.4");

    private static final String PREFIX = "localhost/longpole";
    private static boolean areBuilt;

    private Images() {}

    /** Skips the test if there is no engine. */
    static synchronized void build() {
        Prerequisite.require(
                Prerequisite.onPath("docker").isPresent()
                        && DockerClientFactory.instance().isDockerAvailable(),
                "a container engine and the docker command");
        if (!areBuilt) {
            Object[] flags = Service.IS_NATIVE ? new Object[] {"--native"} : new Object[0];
            Program.run(environment(), Program.HOME.resolve("deploy/build-images"), flags)
                    .output(Duration.ofMinutes(15));
            areBuilt = true;
        }
    }

    /** What makes the script and the Compose file use these images. */
    static Map<String, String> environment() {
        return Map.of("PREFIX", PREFIX, "TAG", TAG);
    }

    static String of(String service) {
        return PREFIX + "-" + service + ":" + TAG;
    }
}
