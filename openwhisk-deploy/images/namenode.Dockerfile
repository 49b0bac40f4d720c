# The NameNode function, as a blackbox action. Build it in the unpacked release archive:
#   docker build -f deploy/images/namenode.Dockerfile -t tidefs/namenode .
ARG BASE=eclipse-temurin:17-jre-jammy

FROM $BASE
RUN useradd --uid 10001 --user-group --home-dir /tmp tidefs
COPY LICENSE /opt/tidefs/
COPY config/jvm.properties /opt/tidefs/config/
COPY jars/tidefs-namenode.jar /opt/tidefs/jars/
COPY deploy/images/namenode /opt/tidefs/deploy/images/
RUN /opt/tidefs/deploy/images/namenode archive && chmod -R a+rX /opt/tidefs
USER 10001:10001
EXPOSE 8080
ENTRYPOINT ["/opt/tidefs/deploy/images/namenode"]
