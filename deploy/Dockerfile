# The services and the command on a JVM, as the targets broker, manager, mock and cli.
# The context is the unpacked distribution; build-images finds it. The base image needs Java 17 or later, and bash.
ARG BASE_IMAGE=eclipse-temurin:21-jre

FROM ${BASE_IMAGE} AS base
COPY deploy/is-ready /opt/longpole/
ENV LONGPOLE_CONFIG=/etc/longpole/longpole.yaml LC_ALL=C.UTF-8
# Only /tmp is ever written to. The user is a number so that Kubernetes can tell that it is not root.
WORKDIR /tmp
USER 10001:10001

FROM base AS service
HEALTHCHECK --interval=5s --start-period=2m CMD ["bash", "/opt/longpole/is-ready"]
COPY services/jvm.options /opt/longpole/
ENTRYPOINT ["java", "@/opt/longpole/jvm.options", "-XX:MaxRAMPercentage=65", "-XX:+ExitOnOutOfMemoryError", "-jar", "/opt/longpole/quarkus-run.jar"]

FROM service AS broker
COPY services/broker /opt/longpole
ENV QUARKUS_HTTP_PORT=8080
EXPOSE 8080

FROM service AS manager
COPY services/manager /opt/longpole
ENV QUARKUS_HTTP_PORT=8081
EXPOSE 8081

FROM service AS mock
COPY services/mock /opt/longpole
ENV QUARKUS_HTTP_PORT=8082
EXPOSE 8082

FROM base AS cli
# Some commands, such as check and reshard, start a service to do their work.
COPY services /opt/longpole/services
COPY lib /opt/longpole/lib
COPY bin /opt/longpole/bin
ENV PATH=/opt/longpole/bin:$PATH JAVA_OPTS=-XX:MaxRAMPercentage=65
ENTRYPOINT ["longpole"]
