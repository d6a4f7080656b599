# From the root of a checkout or of the unpacked package:
#   docker build -f deploy/Dockerfile -t outpace .
# --build-arg replaces either base. The first needs Maven and a JDK, the second Java, and both bash.
ARG BUILD_IMAGE=docker.io/library/maven:3.9.11-eclipse-temurin-17-noble
ARG RUNTIME_IMAGE=docker.io/library/eclipse-temurin:17.0.17_10-jre-noble

FROM $BUILD_IMAGE AS build
WORKDIR /source
COPY . .
RUN if [ -f pom.xml ]; then ./outpace --version && cd cli/target/outpace; fi \
    && mkdir /package && cp -R bin conf lib examples VERSION /package && chmod -R a+rX /package

FROM $RUNTIME_IMAGE
COPY --from=build /package /opt/outpace
# A new volume takes the owner of the folder that it covers.
RUN mkdir /data /credentials /edge-credentials /results \
    && chown 10001:10001 /data /credentials /edge-credentials /results
USER 10001:10001
WORKDIR /data
# The process has its container's memory limit to itself.
ENV OUTPACE_CREDENTIALS=/credentials OUTPACE_MEMORY=100%
EXPOSE 7400 9400
ENTRYPOINT ["/opt/outpace/bin/outpace"]
CMD ["--help"]
