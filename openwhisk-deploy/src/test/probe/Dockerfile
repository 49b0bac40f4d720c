# The action that the platform contract suite deploys. Build it from the repository's root, after
# `mvn package`. The function's jar is here only for its Gson.
FROM eclipse-temurin:17-jre
COPY namenode-function/target/tidefs-namenode.jar /probe/gson.jar
COPY openwhisk-deploy/target/test-classes/io/tidefs/internal/platform/Probe.class /probe/io/tidefs/internal/platform/
USER 65534
CMD ["java", "-XX:+UseSerialGC", "-cp", "/probe:/probe/gson.jar", "io.tidefs.internal.platform.Probe"]
